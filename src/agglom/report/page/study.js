// What report/html.py knows of the study, and the results of each analysis.

import { byId } from "agglom/dom.js";
import { capitalised, format } from "agglom/format.js";
import { bytesOf } from "agglom/unpack.js";

function unzipped(base64) {
  const stream = new Blob([bytesOf(base64)]).stream().pipeThrough(new DecompressionStream("gzip"));
  return new Response(stream).json();
}

const stored = JSON.parse(byId("data").textContent);
export const study = stored.gzip ? await unzipped(stored.gzip) : stored;

/** The study's word for a plant. No text on the page says "plant" by itself. */
export const unit = {
  singular: study.unit.singular,
  plural: study.unit.plural,
  heading: capitalised(study.unit.plural),
  counted: (count) => `${format(count)} ${count === 1 ? unit.singular : unit.plural}`,
};

const industries = new Map(study.industries.map((industry) => [industry.code, industry]));

/** An industry's `code`, `name` and `group`. The last two may be empty. */
export function industryOf(code) {
  return industries.get(code) ?? { code, name: "", group: "" };
}

export function industryLabel(code) {
  return `${code} ${industryOf(code).name}`.trim();
}
