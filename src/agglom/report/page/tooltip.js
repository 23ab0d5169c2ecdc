// The one box of hover text. It stays on the screen, and goes when what it describes moves.

import { add } from "agglom/dom.js";

const GAP = 12;
const box = add(document.body, "div", { id: "tooltip", "aria-hidden": "true", hidden: "" });

/** Show `text` below a point of the screen, or above it where there is no room. */
export function showTooltip(text, x, y) {
  box.textContent = text;
  box.hidden = false;
  const { width, height } = box.getBoundingClientRect();
  const furthestLeft = document.documentElement.clientWidth - width - GAP / 2;
  const left = Math.max(GAP / 2, Math.min(x - width / 2, furthestLeft));
  const fitsBelow = y + 2 * GAP + height <= window.innerHeight;
  const top = fitsBelow ? y + 1.5 * GAP : y - 1.5 * GAP - height;
  box.style.transform = `translate(${left}px, ${top}px)`;
}

export function hideTooltip() {
  box.hidden = true;
}

window.addEventListener("scroll", hideTooltip, { capture: true, passive: true });
window.addEventListener("keydown", (event) => {
  if (event.key === "Escape") hideTooltip();
});
