// A searchable table, and the details of the row that is chosen in it.

import * as address from "agglom/address.js";
import { add } from "agglom/dom.js";
import { format } from "agglom/format.js";
import { matcher, searchBox } from "agglom/search.js";
import { sorted, Table } from "agglom/tables.js";

export class Finder {
  #options;
  #search;
  #count;
  #heading;
  #note;
  #table;
  #rows = [];
  #searchKey;
  #allKey;
  #checkbox = null;

  /**
   * The options are a Table's, and:
   *   id         the address keeps the chosen row as `<id>`, and the search as `<id>-search`
   *   key        the column whose text identifies a row
   *   prompt     what the empty search box says
   *   wordsOf    gives a row's text for the search
   *   headingOf  gives the heading of the details, from the chosen key
   *   absent     gives the note for a chosen key that is not among the rows
   *   draw       draws the chosen row into `details`
   *   opensOn    optional: the key that is chosen at first, if not that of the leading row
   *   tableParent  optional: where the table goes, if not right above the details
   *   onChoice   optional: is given the chosen row, or null, whenever that may have changed
   *   minor      optional: a checkbox's `label`, and the rows that it `includes`. A search finds
   *              them too, and the address keeps the checkbox as `<id>-all`
   */
  constructor(parent, options) {
    const { id, prompt } = options;
    this.#options = options;
    this.#searchKey = `${id}-search`;
    this.#allKey = `${id}-all`;
    const onPick = (row) => address.set({ [id]: row[options.key] });
    this.#table = new Table(options.tableParent ?? parent, {
      ...options,
      id: `${id}-table`,
      onPick,
    });
    this.tools = add(this.#table.body, "div", { class: "tools" });
    this.#table.body.prepend(this.tools);
    this.#search = this.tools.appendChild(searchBox(this.#searchKey, prompt));
    this.#search.addEventListener("input", () => this.#onSearch());
    if (options.minor) this.#addCheckbox(options.minor.label);
    this.#count = add(this.#table.foot, "span", { id: `${id}-count`, role: "status" });

    const article = add(parent, "article", { id, class: "chosen" });
    this.#heading = add(article, "h3", { id: `${id}-title` });
    this.#note = add(article, "p", { id: `${id}-note`, class: "notice" });
    this.details = add(article, "div", { id: `${id}-details` });
    address.watch([id, this.#searchKey, this.#allKey], () => this.#draw());
  }

  /** Show these rows from now on. The choice stays, even if it is not among them. */
  show(rows) {
    this.#rows = sorted(rows, this.#options.order, this.#options.columns);
    this.#draw();
  }

  /** The key in the address, or else that of the leading row. */
  get chosenKey() {
    const { id, key, opensOn } = this.#options;
    const found = this.#found(address.get(this.#searchKey) ?? "");
    const leading = found.find((row) => row[key] === opensOn) ?? found[0];
    return address.get(id) ?? leading?.[key] ?? null;
  }

  #addCheckbox(label) {
    const attributes = { type: "checkbox", id: this.#allKey, autocomplete: "off" };
    this.#checkbox = add(add(this.tools, "label"), "input", attributes);
    this.#checkbox.after(` ${label}`);
    this.#checkbox.addEventListener("change", () => {
      address.set({ [this.#allKey]: this.#checkbox.checked ? "yes" : null });
    });
  }

  /** The rows that are listed without a search. If all are minor, all are listed. */
  get #mainRows() {
    const rows = this.#rows.filter((row) => !this.#options.minor?.includes(row));
    return rows.length ? rows : this.#rows;
  }

  #found(query) {
    if (!query && !address.get(this.#allKey)) {
      const listed = new Set(this.#mainRows);
      const isChosen = (row) => row[this.#options.key] === address.get(this.#options.id);
      return this.#rows.filter((row) => listed.has(row) || isChosen(row));
    }
    const matches = matcher(query);
    return this.#rows.filter((row) => matches(this.#options.wordsOf(row)));
  }

  #onSearch() {
    const { id, key } = this.#options;
    const keys = this.#found(this.#search.value).map((row) => row[key]);
    const before = this.chosenKey;
    const chosen = keys.length === 0 || keys.includes(before) ? before : keys[0];
    // A search is one step of the history, however many letters it takes.
    const replace = address.get(this.#searchKey) !== null;
    address.set({ [this.#searchKey]: this.#search.value, [id]: chosen }, { replace });
  }

  #draw() {
    const { key, headingOf, absent, draw } = this.#options;
    const query = address.get(this.#searchKey) ?? "";
    if (this.#search.value !== query) this.#search.value = query;
    if (this.#checkbox) {
      this.#checkbox.checked = Boolean(address.get(this.#allKey));
      this.#checkbox.parentElement.hidden = this.#mainRows.length === this.#rows.length;
    }
    const found = this.#found(query);
    const chosenKey = this.chosenKey;
    const chosen = found.find((row) => row[key] === chosenKey) ?? null;
    this.#table.show(found, chosen);
    this.#options.onChoice?.(chosen);
    this.#count.textContent = `${format(found.length)} of ${format(this.#rows.length)} rows`;

    const isAbsent = chosenKey !== null && !this.#rows.some((row) => row[key] === chosenKey);
    const heading = chosen || isAbsent ? headingOf(chosenKey) : "";
    this.#heading.textContent = heading;
    this.#heading.hidden = !heading;
    this.details.dataset.subject = heading;
    this.details.hidden = !chosen;
    this.#note.hidden = Boolean(chosen);
    if (chosen) draw(chosen);
    else if (isAbsent) this.#note.textContent = absent(chosenKey);
    else this.#note.textContent = found.length ? "Pick a row." : "Nothing matches the search.";
  }
}
