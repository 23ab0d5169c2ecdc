// Okabe and Ito's palette, as in the printed figures of report/style.py.

export const BLUE = "#0072b2";
export const VERMILION = "#d55e00";
export const GREEN = "#009e73";
export const ORANGE = "#e69f00";
export const PURPLE = "#cc79a7";
export const SKY = "#56b4e9";
export const PALETTE = [BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY];

export const INK = "#1c2733";
export const GREY = "#8894a1";
export const PALE = "#e6e9ec";

/** `count` colours from light to dark blue, for periods in their order or classes of a value. */
export function shades(count) {
  const [light, dark] = [
    [158, 202, 225],
    [8, 48, 107],
  ];
  const hex = (level) => Math.round(level).toString(16).padStart(2, "0");
  return Array.from({ length: count }, (_, at) => {
    const share = count > 1 ? at / (count - 1) : 1;
    return `#${light.map((level, channel) => hex(level + share * (dark[channel] - level))).join("")}`;
  });
}
