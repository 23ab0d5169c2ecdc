// A map of regions. Its looks are attributes, not CSS, so that a download looks the same.

import { INK, PALE } from "agglom/colours.js";
import { add, svgElement } from "agglom/dom.js";
import { Figure } from "agglom/figures.js";
import { hideTooltip, showTooltip } from "agglom/tooltip.js";

const DOWNLOAD_WIDTH = 900;
const LEGEND_LINE = 20;
const THIN = { "vector-effect": "non-scaling-stroke" };

function swatch(colour, place = {}) {
  return svgElement("rect", { ...place, width: 12, height: 12, rx: 2, fill: colour });
}

/** Regions go by their position in `atlas`, which is a `packed_atlas` of report/packing.py. */
export class RegionMap extends Figure {
  #atlas;
  #svg;
  #paths;
  #outlined;
  #circles;
  #legend;
  #legendEntries = [];
  #describe = (region) => this.regionLabel(region);
  #regionOfPath;
  #circleOfShape = new Map();

  constructor(parent, { id, title, reading, atlas, onPick = null }) {
    super(parent, { title, reading });
    this.#atlas = atlas;
    this.#paths = atlas.paths.map((d) => svgElement("path", { d, fill: PALE, ...THIN }));
    this.#regionOfPath = new Map(this.#paths.map((path, region) => [path, region]));
    const borders = atlas.outlines.map((points) => svgElement("polyline", { points, ...THIN }));
    const lines = { fill: "none", "pointer-events": "none", "stroke-linejoin": "round" };
    this.#outlined = svgElement("g", { ...lines, stroke: INK, "stroke-width": 1.25 });
    this.#circles = svgElement("g", { class: "circles" });
    const regions = { class: "regions", stroke: "#fff", "stroke-width": 0.3 };
    this.#svg = svgElement(
      "svg",
      { id, class: "map", role: "img", "aria-label": title, "fill-rule": "evenodd" },
      svgElement("g", regions),
      svgElement("g", { ...lines, stroke: "#8894a1", "stroke-width": 0.7 }, ...borders),
      this.#outlined,
      this.#circles,
    );
    // One at a time, since a call cannot take a whole country's postcodes as its arguments.
    for (const path of this.#paths) this.#svg.firstChild.append(path);
    this.#svg.style.aspectRatio = Math.max(1, atlas.width / atlas.height);
    this.body.append(this.#svg);
    this.#legend = add(this.body, "ul", { class: "legend" });
    this.#listen(onPick);
    this.offerPicture(() => this.#drawing());
    this.zoomTo([]);
  }

  regionLabel(region) {
    const [name, code] = [this.#atlas.names[region], this.#atlas.codes[region]];
    return name === code ? code : `${name} (${code})`;
  }

  /** `colourOf` and `describe` take a region. `legend` lists `{ colour, label }`. */
  paint({ colourOf, describe, legend = [] }) {
    hideTooltip();
    this.#paths.forEach((path, region) => {
      path.setAttribute("fill", colourOf(region));
    });
    this.#describe = (region) => `${this.regionLabel(region)}: ${describe(region)}`;
    this.#legendEntries = legend;
    this.#legend.replaceChildren();
    for (const { colour, label } of legend) {
      const size = { width: 12, height: 12, "aria-hidden": "true" };
      add(this.#legend, "li", {}, svgElement("svg", size, swatch(colour)), label);
    }
  }

  /** A circle has a `region`, `radius`, `colour` and `description`, and may have a `label`. */
  drawCircles(circles) {
    // Radii are in pixels of a map that is 700 wide.
    const pixel = Math.max(this.#atlas.width, 1.4 * this.#atlas.height) / 700;
    this.#circles.replaceChildren();
    this.#circleOfShape.clear();
    for (const circle of circles) {
      const [x, y] = this.#atlas.centres[circle.region];
      const look = { fill: circle.colour, "fill-opacity": 0.88, stroke: "#fff", ...THIN };
      const shape = svgElement("circle", { cx: x, cy: y, r: pixel * circle.radius, ...look });
      this.#circles.append(shape);
      this.#circleOfShape.set(shape, circle);
      if (!circle.label) continue;
      const font = { "font-size": 12 * pixel, "font-weight": 700, fill: "#fff" };
      const centred = { "text-anchor": "middle", dy: "0.35em", "pointer-events": "none" };
      this.#circles.append(svgElement("text", { x, y, ...font, ...centred }, circle.label));
    }
  }

  outline(regions) {
    const pathOf = (region) => svgElement("path", { d: this.#atlas.paths[region], ...THIN });
    this.#outlined.replaceChildren(...regions.map(pathOf));
  }

  /** Zoom to these regions and outline them. With none, show the whole map. */
  zoomTo(regions) {
    hideTooltip();
    this.outline(regions);
    const { width, height } = this.#atlas;
    let box = { x: 0, y: 0, width, height };
    let margin = Math.max(width, height) / 50;
    if (regions.length) {
      box = this.#outlined.getBBox();
      margin = Math.max(10, Math.min(Math.max(box.width, box.height) / 2, width / 20));
    }
    const view = [box.x - margin, box.y - margin, box.width + 2 * margin, box.height + 2 * margin];
    this.#svg.setAttribute("viewBox", view.join(" "));
  }

  #listen(onPick) {
    const hover = ({ target, clientX, clientY }) => {
      const circle = this.#circleOfShape.get(target);
      const region = this.#regionOfPath.get(target);
      if (circle) showTooltip(circle.description, clientX, clientY);
      else if (region !== undefined) showTooltip(this.#describe(region), clientX, clientY);
      else hideTooltip();
    };
    // A touch also sends these mouse events.
    this.#svg.addEventListener("mousemove", hover);
    this.#svg.addEventListener("mouseleave", hideTooltip);
    this.#svg.addEventListener("click", ({ target }) => {
      const region = this.#circleOfShape.get(target)?.region ?? this.#regionOfPath.get(target);
      if (onPick && region !== undefined) onPick(region);
    });
  }

  #drawing() {
    const mapHeight = Math.round(
      DOWNLOAD_WIDTH / Math.max(1, this.#atlas.width / this.#atlas.height),
    );
    const map = this.#svg.cloneNode(true);
    map.removeAttribute("style");
    map.setAttribute("width", DOWNLOAD_WIDTH);
    map.setAttribute("height", mapHeight);
    const height = mapHeight + LEGEND_LINE * (this.#legendEntries.length + 1);
    const drawing = svgElement("svg", { width: DOWNLOAD_WIDTH, height }, map);
    this.#legendEntries.forEach(({ colour, label }, at) => {
      const y = mapHeight + LEGEND_LINE * (at + 1);
      drawing.append(swatch(colour, { y: y - 11 }));
      drawing.append(svgElement("text", { x: 18, y, "font-size": 13, fill: INK }, label));
    });
    return drawing;
  }
}
