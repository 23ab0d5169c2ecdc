// The income dynamics' part of the page.

import { band, Chart, inert, line } from "agglom/charts.js";
import { BLUE, GREEN, INK, ORANGE, VERMILION } from "agglom/colours.js";
import { sideBySide } from "agglom/figures.js";
import { explained, MORAN } from "agglom/terms.js";
import { unpackTable } from "agglom/unpack.js";

const ARROWS_A_SIDE = 25;
const INCOME = "Income relative to the mean";

const DRIFT = {
  name: "Drift",
  meaning:
    "Movement of relative incomes in a steady direction, beyond what random walks with the same shocks show.",
};
const STOCHASTIC_KERNEL = {
  name: "Stochastic kernel",
  meaning: "The usual forecast, from a region's own income alone. It ignores the neighbours.",
};

function arrows(points, scale, name, color, width = 1) {
  const [x, y, size] = [[], [], []];
  for (const point of points) {
    x.push(point.y, point.y + scale * point.dy, null);
    y.push(point.wy, point.wy + scale * point.dwy, null);
    size.push(0, 3 + 3 * width, 0);
  }
  const marker = {
    symbol: "arrow",
    angleref: "previous",
    size,
    color,
    opacity: 1,
    line: { width: 0 },
  };
  return {
    x,
    y,
    name,
    mode: "lines+markers",
    line: { color, width },
    marker,
    hoverinfo: "skip",
  };
}

function ascending(numbers) {
  return [...numbers].sort((a, b) => a - b);
}

/** Which points of the lattice stay legible together, and how long to draw their arrows. */
function thinning(field) {
  const ys = ascending(new Set(field.map((point) => point.y)));
  const wys = ascending(new Set(field.map((point) => point.wy)));
  const stride = Math.ceil(Math.max(ys.length, wys.length) / ARROWS_A_SIDE);
  const gapOf = (ticks) => (stride * (ticks.at(-1) - ticks[0])) / (ticks.length - 1) || 1;
  const lengths = ascending(
    field.map(({ dy, dwy }) => Math.hypot(dy / gapOf(ys), dwy / gapOf(wys))),
  );
  return {
    isKept: (point) => ys.indexOf(point.y) % stride === 0 && wys.indexOf(point.wy) % stride === 0,
    scale: 1.2 / (lengths[Math.floor(0.9 * lengths.length)] || 1),
  };
}

function regionDots({ region, name, y, wy }) {
  const labelAt = (code, at) => (name && name[at] !== code ? `${name[at]} (${code})` : code);
  return {
    x: y,
    y: wy,
    name: "Regions",
    mode: "markers",
    marker: { color: INK, size: region.length > 300 ? 3 : 6 },
    text: region.map(labelAt).map(inert),
    hovertemplate: "%{text}<br>Income %{x:.2f}, neighbours %{y:.2f}<extra></extra>",
  };
}

/** `range`, widened until it holds each of the values with some room. */
function holding(range, values) {
  const room = (range[1] - range[0]) / 20;
  return [
    Math.min(range[0], ...values.map((value) => value - room)),
    Math.max(range[1], ...values.map((value) => value + room)),
  ];
}

function fieldChart(parent, { field: packed, positions, frame, by_drift: byDrift, level }) {
  const blue = byDrift
    ? `significant at their own point, as ${level} are by chance`
    : "marked by the bootstrap, which also marks many in random walks";
  const reading = [
    "An arrow shows how a region at that point, and its neighbours, tend to move. ",
    `Blue arrows are ${blue}. Red ones pass the test of `,
    explained(DRIFT, "drift"),
    " with all points allowed for. Dots are the regions in the last year.",
  ];
  const chart = new Chart(parent, {
    id: "field",
    title: "Where regions are heading",
    reading,
    height: 520,
  });
  const field = unpackTable(packed);
  const { isKept, scale } = thinning(field);
  // Only arrows that say nothing are thinned, so that the marked ones can be counted.
  const unmarked = field.filter(
    (point) => !point.significant && !point.stands_out && isKept(point),
  );
  const marked = field.filter((point) => point.significant && !point.stands_out);
  const standing = field.filter((point) => point.stands_out);
  const traces = [
    arrows(unmarked, scale, "Not marked", "#b9c2c9"),
    arrows(marked, scale, byDrift ? "Significant alone" : "Marked by the bootstrap", BLUE),
    arrows(standing, scale, `Significant among all (${standing.length})`, VERMILION, 2),
    regionDots(positions),
  ];
  chart.draw(traces, {
    x: {
      title: INCOME,
      range: holding(
        frame.y,
        standing.map((point) => point.y),
      ),
    },
    y: {
      title: "Neighbours' relative income",
      range: holding(
        frame.wy,
        standing.map((point) => point.wy),
      ),
    },
  });
}

function forecastChart(parent, id, { forecast }) {
  const reading = [
    "What follows if past movements go on. The band leaves out the error in the arrows. The ",
    explained(STOCHASTIC_KERNEL, "stochastic kernel"),
    " ignores neighbours.",
  ];
  const chart = new Chart(parent, { id, title: "The forecast distribution of income", reading });
  const { y, low, high, current, stochastic_kernel: kernel } = forecast;
  const peak = Math.max(...current);
  const visible = y.filter((_, at) => Math.max(current[at], high[at], kernel[at]) > peak / 200);
  const traces = [
    ...band(y, low, high, "95% band", "#cdebe2"),
    line(y, current, "Last year", INK),
    line(y, forecast.forecast, "Forecast", GREEN),
    line(y, kernel, "Stochastic kernel", ORANGE, { dash: "dash" }),
  ];
  chart.draw(traces, {
    x: { title: INCOME, range: [visible[0], visible.at(-1)] },
    y: { title: "Density" },
  });
}

function moranChart(parent, { moran }) {
  const reading = [
    "Where ",
    explained(MORAN),
    " is above zero, rich regions tend to have rich neighbours.",
  ];
  const chart = new Chart(parent, {
    id: "moran",
    title: "The likeness of neighbours, by year",
    reading,
  });
  const axes = { x: { title: "Year" }, y: { title: MORAN.name, rangemode: "tozero" } };
  chart.draw([line(moran.year, moran.moran_i, MORAN.name, BLUE)], axes);
}

export function studied({ positions, moran: { year } }) {
  return [
    { amount: positions.region.length, what: `regions' incomes, ${year[0]} to ${year.at(-1)}` },
  ];
}

export function picture(parent, data) {
  forecastChart(parent, "dynamics-picture", data);
  return true;
}

export function sections(addSection, data) {
  const parent = addSection("dynamics", "Income dynamics");
  fieldChart(parent, data);
  const row = sideBySide(parent);
  forecastChart(row, "forecast", data);
  moranChart(row, data);
}
