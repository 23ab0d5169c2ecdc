// What tables, charts and maps share: a title, a line on how to read it, and downloads.

import { add } from "agglom/dom.js";
import { downloadButton, pngBlob, svgBlob, titledPicture } from "agglom/downloads.js";

export class Figure {
  /** `reading` is a text, or a list of texts and terms. */
  constructor(parent, { title, reading = "" }) {
    this.element = add(parent, "figure");
    const caption = add(this.element, "figcaption");
    this.title = add(caption, "b", { class: "title" }, title);
    this.reading = add(caption, "span", { class: "reading" });
    this.body = add(this.element, "div");
    this.foot = add(this.element, "div", { class: "foot" });
    this.downloads = add(this.foot, "span", { class: "downloads" }, "Download");
    this.explain(reading);
  }

  explain(reading) {
    this.reading.replaceChildren(...[reading].flat());
  }

  set hidden(hidden) {
    this.element.hidden = hidden;
  }

  get isSimulated() {
    return this.element.closest("[data-simulated]") !== null;
  }

  /** The title of a download, which must also say what the headings around the figure say. */
  fullTitle() {
    const subject = this.element.closest("[data-subject]")?.dataset.subject;
    const title = [this.title.textContent, subject].filter(Boolean).join(": ");
    return this.isSimulated ? `Simulated data. ${title}` : title;
  }

  offer(suffix, makeBlob) {
    this.downloads.append(downloadButton(suffix, () => this.fullTitle(), makeBlob));
  }

  /** Offer PNG and SVG of what `draw` gives: a new SVG element with a width and a height. */
  offerPicture(draw) {
    const picture = async () => titledPicture(await draw(), this.fullTitle());
    this.offer("png", async () => pngBlob(await picture()));
    this.offer("svg", async () => svgBlob(await picture()));
  }
}

/** A row whose figures stand side by side on a wide screen. */
export function sideBySide(parent) {
  return add(parent, "div", { class: "side-by-side" });
}
