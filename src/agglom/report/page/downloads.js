// Tables and pictures as files.

import { button, element, svgElement } from "agglom/dom.js";
import { isMissing } from "agglom/format.js";

const PNG_SCALE = 2;
// As in report/csv_files.py: text that a spreadsheet would run as a formula.
const FORMULA = /^(?![+-]?\d+(\.\d+)?$)(\s*[=+@-]|[\t\r])/;

function save(blob, title, suffix) {
  const words = title.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
  const stem = [...words.join("-")].slice(0, 60).join("");
  const url = URL.createObjectURL(blob);
  element("a", { href: url, download: `${stem}.${suffix}` }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}

/** A button that saves the blob that `make` gives, under the name that `titleOf` gives. */
export function downloadButton(suffix, titleOf, make) {
  const label = suffix.toUpperCase();
  const attributes = { class: "download", title: `Download as ${label}` };
  return button(attributes, label, async () => save(await make(), titleOf(), suffix));
}

function csvCell(value) {
  if (isMissing(value)) return "";
  if (typeof value !== "string") return String(value);
  const text = FORMULA.test(value) ? `'${value}` : value;
  return /[",\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

export function csvBlob(lines) {
  const text = lines.map((cells) => `${cells.map(csvCell).join(",")}\n`).join("");
  // Excel needs the byte-order mark to read UTF-8.
  return new Blob(["\ufeff", text], { type: "text/csv" });
}

function wrapped(text, lettersInLine) {
  return text.match(new RegExp(`\\S.{0,${lettersInLine}}(?=\\s|$)|\\S{1,${lettersInLine}}`, "gu"));
}

/** A picture that can stand alone: `drawing`, an SVG with a width and height, under a title. */
export function titledPicture(drawing, title) {
  const [margin, lineHeight] = [16, 22];
  const innerWidth = Number(drawing.getAttribute("width"));
  const lines = wrapped(title, Math.floor(innerWidth / 10));
  const top = 1.5 * margin + lineHeight * lines.length;
  const width = innerWidth + 2 * margin;
  const height = top + Number(drawing.getAttribute("height")) + margin;
  const lineAt = (line, at) => {
    const place = { x: margin, y: margin + lineHeight * (at + 0.7) };
    return svgElement("text", { ...place, "font-size": 16, "font-weight": 600 }, line);
  };
  return svgElement(
    "svg",
    { width, height, viewBox: `0 0 ${width} ${height}`, "font-family": "system-ui, sans-serif" },
    svgElement("rect", { width, height, fill: "#fff" }),
    ...lines.map(lineAt),
    svgElement("g", { transform: `translate(${margin} ${top})` }, drawing),
  );
}

export function svgBlob(picture) {
  return new Blob([new XMLSerializer().serializeToString(picture)], { type: "image/svg+xml" });
}

export async function pngBlob(picture) {
  const image = element("img", { src: URL.createObjectURL(svgBlob(picture)) });
  await image.decode();
  const size = { width: PNG_SCALE * image.width, height: PNG_SCALE * image.height };
  const canvas = element("canvas", size);
  canvas.getContext("2d").drawImage(image, 0, 0, size.width, size.height);
  URL.revokeObjectURL(image.src);
  return new Promise((resolve) => canvas.toBlob(resolve, "image/png"));
}
