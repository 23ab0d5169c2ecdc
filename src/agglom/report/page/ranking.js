// A few named values, each as a bar or as a point with its interval. The names are the page's own
// text, so they wrap, and can be links.

import { GREY, INK } from "agglom/colours.js";
import { add, svgElement } from "agglom/dom.js";
import { Figure } from "agglom/figures.js";
import { format, isMissing, withInterval } from "agglom/format.js";

const ROW_HEIGHT = 18;
const DOWNLOAD = { width: 720, track: 620, row: 42 };

export class Ranking extends Figure {
  #list;
  #options;
  #entries = [];

  /**
   * Bars start at `baseline`, which intervals show as a line. `write` writes a value. For ratios,
   * give `log: true` and `baseline: 1`.
   */
  constructor(parent, { id, title, reading, colour, baseline = 0, log = false, write = format }) {
    super(parent, { title, reading });
    this.#options = { colour, baseline, log, write };
    this.#list = add(this.body, "ol", { id, class: "ranking" });
    this.offerPicture(() => this.#drawing());
  }

  /** An entry has a `label` (text or a link) and a `value`, and may have `low` and `high`. */
  show(entries) {
    this.#entries = entries;
    this.hidden = entries.length === 0;
    this.#list.replaceChildren();
    for (const entry of entries) {
      const item = add(this.#list, "li");
      add(item, "span", {}, entry.label);
      item.append(this.#track(entry, { width: "100%", "aria-hidden": "true" }));
      add(item, "span", { class: "number" }, withInterval(entry, this.#options.write));
    }
  }

  /** Gives a number's place along the track. On a log scale, zero lies at the left end. */
  #scale() {
    const { baseline, log } = this.#options;
    const stretched = log ? Math.log : Number;
    const ends = this.#entries.flatMap((entry) => [entry.value, entry.low, entry.high]);
    const known = [baseline, ...ends.filter((end) => !isMissing(end))];
    const drawable = known.map(stretched).filter(Number.isFinite);
    const least = Math.min(...drawable);
    const span = Math.max(...drawable) - least || 1;
    return (number) => `${Math.max(0, (100 * (stretched(number) - least)) / span)}%`;
  }

  #track({ value, low, high }, attributes) {
    const { colour, baseline } = this.#options;
    const place = this.#scale();
    const middle = ROW_HEIGHT / 2;
    const stroke = (from, to, width) => {
      const points = { x1: place(from), x2: place(to), y1: middle, y2: middle };
      return svgElement("line", { ...points, stroke: colour, "stroke-width": width });
    };
    const track = svgElement("svg", { height: ROW_HEIGHT, overflow: "visible", ...attributes });
    if (this.#entries.every((entry) => isMissing(entry.low))) {
      track.append(stroke(baseline, value, ROW_HEIGHT - 2));
    } else {
      const upright = { x1: place(baseline), x2: place(baseline), y1: 0, y2: ROW_HEIGHT };
      track.append(svgElement("line", { ...upright, stroke: GREY }));
      if (!isMissing(low) && !isMissing(high)) track.append(stroke(low, high, 2));
      track.append(svgElement("circle", { cx: place(value), cy: middle, r: 5, fill: colour }));
    }
    return track;
  }

  #drawing() {
    const { width, track, row } = DOWNLOAD;
    const size = { width, height: row * this.#entries.length };
    const drawing = svgElement("svg", { ...size, overflow: "visible", "font-size": 13, fill: INK });
    this.#entries.forEach((entry, at) => {
      const y = row * at + 13;
      const value = withInterval(entry, this.#options.write);
      drawing.append(
        svgElement("text", { y }, entry.label.textContent ?? entry.label),
        svgElement("text", { x: width, y, "text-anchor": "end" }, value),
        this.#track(entry, { y: y + 5, width: track }),
      );
    });
    return drawing;
  }
}
