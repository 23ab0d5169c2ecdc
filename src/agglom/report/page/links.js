// Links within the page. They keep the rest of the address, which a plain #section would lose.

import * as address from "agglom/address.js";
import { byId, element } from "agglom/dom.js";
import { industryLabel } from "agglom/study.js";

function reveal(id) {
  const target = byId(id);
  if (!target) return;
  target.tabIndex = -1;
  target.focus({ preventScroll: true });
  target.scrollIntoView();
}

function goTo(id, changes) {
  address.set({ ...changes, at: id });
  reveal(id);
}

function leadTo(link, id, changes) {
  // For a new tab or a copied link, the address is brought up to date before it can be used.
  const refresh = () => link.setAttribute("href", address.href({ ...changes, at: id }));
  link.addEventListener("focus", refresh);
  link.addEventListener("pointerenter", refresh);
  link.addEventListener("click", (event) => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    goTo(id, changes);
  });
  return link;
}

export function industryLink(code) {
  const link = element("a", { href: "#industry" }, industryLabel(code));
  return leadTo(link, "industry", { industry: code, "industry-search": null });
}

/** For a page that has a `regionFinder`. */
export function regionLink(code, name = code) {
  const link = element("a", { href: "#region" }, name);
  return leadTo(link, "region", { region: code, "region-search": null });
}

export function startNavigation() {
  for (const link of document.querySelectorAll("a[data-section]")) {
    leadTo(link, link.dataset.section, {});
  }
  // After a reload or Back, the browser itself returns to where the reader was.
  const [navigation] = performance.getEntriesByType("navigation");
  if (navigation?.type === "navigate") reveal(address.get("at"));
}
