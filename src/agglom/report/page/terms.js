// Terms that explain themselves on hover, focus or touch. Each is also listed once under
// Definitions, which serves print and screen readers.

import { add, byId, textButton } from "agglom/dom.js";
import { hideTooltip, showTooltip } from "agglom/tooltip.js";

const idOfMeaning = new Map();

/** List a term under Definitions, in alphabetical order, and give the id of its meaning. */
function define({ name, meaning }) {
  if (!idOfMeaning.has(meaning)) {
    const id = `definition-${idOfMeaning.size}`;
    const list = byId("definition-list");
    const next = [...list.children].find((other) => other.dataset.name.localeCompare(name) > 0);
    const entry = add(list, "div", { "data-name": name });
    add(entry, "dt", {}, name);
    add(entry, "dd", { id }, meaning);
    if (next) next.before(entry);
    idOfMeaning.set(meaning, id);
  }
  return idOfMeaning.get(meaning);
}

function explaining(term, label, attributes) {
  const explain = () => {
    const { left, width, top, height } = node.getBoundingClientRect();
    showTooltip(term.meaning, left + width / 2, top + height / 2);
  };
  const node = textButton({ ...attributes, "aria-describedby": define(term) }, label, explain);
  node.addEventListener("mouseenter", explain);
  // Focus may scroll the page, and scrolling hides the text, so the text waits for that.
  node.addEventListener("focus", () => requestAnimationFrame(explain));
  node.addEventListener("mouseleave", hideTooltip);
  node.addEventListener("blur", hideTooltip);
  return node;
}

/** Words in a text that explain a term, which is `{ name, meaning }`. */
export function explained(term, words = term.name) {
  return explaining(term, words, { class: "term" });
}

/** A question mark that explains a term, for words that are a control already. */
export function helpMark(term) {
  return explaining(term, "?", { class: "help", "aria-label": `What ${term.name} means` });
}

export const P_VALUE = {
  name: "p",
  meaning:
    "How often chance alone gives a result at least this strong. A small p, such as 0.01, " +
    "speaks against chance. It says nothing of how large the effect is.",
};

export const Q_VALUE = {
  name: "q",
  meaning:
    "p, corrected for the number of tests. Of all the results with q up to 0.05, about 5% at " +
    "most are expected to be due to chance.",
};

export const MORAN = {
  name: "Moran's I",
  meaning:
    "How alike neighbouring regions are. Above 0, high values lie next to high ones. Near 0, a " +
    "region says nothing about its neighbours.",
};
