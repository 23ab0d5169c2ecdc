// A search that ignores case, accents and the order of words, and reads & as "and".

import { element } from "agglom/dom.js";

// Letters that Unicode does not split into a plain letter and an accent.
const PLAIN_LETTERS = { Æ: "AE", Đ: "D", Ł: "L", Ø: "O", Œ: "OE", "’": "'" };

function plain(text) {
  const unaccented = text.normalize("NFKD").replace(/\p{M}/gu, "").toUpperCase();
  return Array.from(unaccented, (letter) => PLAIN_LETTERS[letter] ?? letter).join("");
}

/** A test of whether a text has every word of the query. */
export function matcher(query) {
  const words = plain(query).split(/[\s,&]+/);
  const wanted = words.length > 1 ? words.filter((word) => word !== "AND") : words;
  return (text) => {
    const searched = plain(text);
    return wanted.every((word) => searched.includes(word));
  };
}

export function searchBox(id, prompt) {
  const labels = { placeholder: prompt, "aria-label": prompt, autocomplete: "off" };
  return element("input", { type: "search", id, ...labels });
}
