// Charts, drawn by Plotly.

import { INK } from "agglom/colours.js";
import { add } from "agglom/dom.js";
import { Figure } from "agglom/figures.js";

const { Plotly } = globalThis;
const DOWNLOAD_WIDTH = 720;

/** Plotly reads markup in names and labels, so users' text must go through this. */
export function inert(text) {
  return text.replace(/[&<>]/g, (letter) => `&#${letter.charCodeAt(0)};`);
}

export function line(x, y, name, color, style = {}) {
  return { x, y, name, mode: "lines", line: { color, width: 2.25, ...style } };
}

/** The two traces that shade the area from `low` to `high`. */
export function band(x, low, high, name, fillcolor) {
  const edge = { x, mode: "lines", line: { width: 0 }, hoverinfo: "skip" };
  return [
    { ...edge, y: low, showlegend: false },
    { ...edge, y: high, name, fill: "tonexty", fillcolor },
  ];
}

function axis({ title = "", ...options }) {
  return {
    title: { text: inert(title), standoff: 10 },
    gridcolor: "#e9edf0",
    zeroline: false,
    automargin: true,
    exponentformat: "none",
    hoverformat: ".4~g",
    ...options,
  };
}

export class Chart extends Figure {
  #plot;
  #height;

  constructor(parent, { id, title, reading, height = 290 }) {
    super(parent, { title, reading });
    this.#height = height;
    this.#plot = add(this.body, "div", { id, class: "chart", role: "img", "aria-label": title });
    this.offerPicture(() => this.#drawing());
    new ResizeObserver(() => this.#fit()).observe(this.#plot);
  }

  /** Draw Plotly's traces. `x` and `y` are its axes, with a plain `title`; the rest is layout. */
  draw(traces, { x = {}, y = {}, ...layout }) {
    const isFirst = !this.#plot.layout;
    const usual = {
      width: this.#plot.clientWidth || DOWNLOAD_WIDTH,
      height: this.#height,
      margin: { l: 10, r: 14, t: 10, b: 10 },
      font: { family: "system-ui, sans-serif", size: 12, color: INK },
      xaxis: axis(x),
      yaxis: axis(y),
      legend: { orientation: "h", x: 0, y: 1.01, yanchor: "bottom", traceorder: "normal" },
      hoverlabel: { bgcolor: "#fff", font: { color: INK }, namelength: -1 },
      // A finger on a chart scrolls the page.
      dragmode: matchMedia("(pointer: coarse)").matches ? false : "zoom",
    };
    Plotly.react(this.#plot, traces, { ...usual, ...layout }, { displayModeBar: false });
    if (isFirst) this.#plot.on("plotly_afterplot", () => this.#makeScalable());
    this.#makeScalable();
  }

  #fit() {
    const width = this.#plot.clientWidth;
    if (this.#plot.layout && width > 0 && width !== this.#plot.layout.width) {
      Plotly.relayout(this.#plot, { width });
    }
  }

  /** No script runs while a page is laid out for print, so print.css scales the drawing. */
  #makeScalable() {
    const { width, height } = this.#plot.layout;
    this.#plot.style.setProperty("--aspect", width / height);
    for (const layer of this.#plot.querySelectorAll(".main-svg")) {
      layer.setAttribute("viewBox", `0 0 ${width} ${height}`);
    }
  }

  async #drawing() {
    const size = { width: DOWNLOAD_WIDTH, height: Math.max(400, this.#plot.layout.height) };
    const svg = await Plotly.toImage(this.#plot, { format: "svg", imageDataOnly: true, ...size });
    return new DOMParser().parseFromString(svg, "image/svg+xml").documentElement;
  }
}
