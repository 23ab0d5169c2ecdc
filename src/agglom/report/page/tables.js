// A table that can be sorted, picked from and downloaded.
//
// A column has a `key` and a `label`, and may have:
//   term     { name, meaning }, explained in the heading
//   text     true for words, which are set left and sorted upwards
//   format   writes a value; by default, `format` of format.js
//   low, high  the keys of an interval, which is written as "value (low to high)"
//   caution    the key of a few words that say why a value is not to be relied on. It is sorted last
//   cell     makes a cell's content from its row, such as a link
//   bar      a colour, for a bar that grows with the value
//   group    a heading above neighbouring columns
//   only     "wide" to leave the column out on a phone, or "csv" to have it only in the download

import * as address from "agglom/address.js";
import { add, element, textButton } from "agglom/dom.js";
import { csvBlob } from "agglom/downloads.js";
import { Figure } from "agglom/figures.js";
import { format, isMissing, withInterval } from "agglom/format.js";
import { helpMark } from "agglom/terms.js";

const collator = new Intl.Collator("en", { numeric: true });

/** An order is a key, with a minus before it for the largest first. Empty cells come last. */
export function sorted(rows, order, columns = []) {
  if (!order) return rows;
  const key = order.replace(/^-/, "");
  const caution = columns.find((column) => column.key === key)?.caution;
  const hasCaution = (row) => Number(Boolean(row[caution]));
  return [...rows].sort((first, second) => {
    const [a, b] = [first[key], second[key]];
    if (isMissing(a) || isMissing(b)) return Number(isMissing(a)) - Number(isMissing(b));
    if (hasCaution(first) !== hasCaution(second)) return hasCaution(first) - hasCaution(second);
    const upwards = typeof a === "string" ? collator.compare(a, b) : a - b;
    return order.startsWith("-") ? -upwards : upwards;
  });
}

export function written(column, row) {
  const estimate = { value: row[column.key], low: row[column.low], high: row[column.high] };
  return withInterval(estimate, column.format);
}

function contentOf(column, row) {
  if (column.cell) return [column.cell(row)];
  const text = written(column, row);
  if (!(column.low || column.caution) || !text) return [text];
  const value = (column.format ?? format)(row[column.key]);
  return [
    element("b", {}, value),
    element("span", { class: "interval" }, text.slice(value.length)),
    row[column.caution] ? element("span", { class: "caution" }, row[column.caution]) : "",
  ];
}

/** In a download, the ends of an interval are columns of their own. */
function downloadColumns({ key, low, high, group, label }) {
  const heading = group ? `${group}: ${label}` : label;
  if (!low) return [{ key, heading }];
  const ends = [
    { key: low, heading: `${heading}, low` },
    { key: high, heading: `${heading}, high` },
  ];
  return [{ key, heading }, ...ends];
}

function classesOf(column) {
  return [column.text ? "text" : "number", column.only].filter(Boolean).join(" ");
}

export class Table extends Figure {
  #columns;
  #shownColumns;
  #defaultOrder;
  #onPick;
  #most;
  #cut;
  #table;
  #lines;
  #headings = new Map();
  #lineOfRow = new Map();
  #rows = [];
  #picked = null;

  /**
   * With `onPick`, the reader can pick a row. The reader's order is kept as `<id>-order`.
   * `most` limits the rows on the page, but not those in the download.
   */
  constructor(parent, { id, title, reading, columns, order = "", onPick = null, most = Infinity }) {
    super(parent, { title, reading });
    this.#columns = columns;
    this.#shownColumns = columns.filter((column) => column.only !== "csv");
    this.#defaultOrder = order;
    this.#onPick = onPick;
    this.#most = most;
    const box = add(this.body, "div", { class: "scroll", tabindex: 0, role: "group" });
    box.setAttribute("aria-label", title);
    this.#table = add(box, "table", { id, class: onPick ? "pickable" : undefined });
    this.#drawHead(add(this.#table, "thead"));
    this.#lines = add(this.#table, "tbody");
    this.#lines.addEventListener("keydown", (event) => this.#moveFocus(event));
    this.#cut = add(this.body, "p", { class: "quiet", hidden: "" });
    this.offer("csv", () => this.#csv());
    address.watch([this.#orderKey], () => this.#drawRows());
  }

  show(rows, picked = null) {
    const same =
      rows.length === this.#rows.length && rows.every((row, at) => row === this.#rows[at]);
    this.#rows = rows;
    this.#picked = picked;
    // Lines that stay keep the keyboard's focus.
    if (same && (!picked || this.#lineOfRow.has(picked))) this.#markPicked();
    else this.#drawRows();
  }

  get #orderKey() {
    return `${this.#table.id}-order`;
  }

  get #order() {
    return address.get(this.#orderKey) ?? this.#defaultOrder;
  }

  #drawHead(head) {
    if (this.#shownColumns.some((column) => column.group)) this.#drawGroups(head);
    const line = add(head, "tr");
    for (const column of this.#shownColumns) {
      const sort = textButton({ class: "sort" }, column.label, () => this.#sortBy(column));
      const label = element("span", { class: "label" }, sort);
      if (column.term) label.append(helpMark(column.term));
      const heading = add(line, "th", { scope: "col", class: classesOf(column) }, label);
      this.#headings.set(column.key, heading);
    }
  }

  #drawGroups(head) {
    const line = add(head, "tr", { class: "groups wide" });
    this.#shownColumns.forEach(({ group }, at) => {
      if (at > 0 && group === this.#shownColumns[at - 1].group) line.lastChild.colSpan += 1;
      else if (group) add(line, "th", { scope: "colgroup" }, group);
      else add(line, "td");
    });
  }

  #sortBy({ key, text }) {
    const [first, second] = text ? [key, `-${key}`] : [`-${key}`, key];
    address.set({ [this.#orderKey]: this.#order === first ? second : first }, { replace: true });
  }

  #drawRows() {
    for (const [key, heading] of this.#headings) {
      if (this.#order === key) heading.setAttribute("aria-sort", "ascending");
      else if (this.#order === `-${key}`) heading.setAttribute("aria-sort", "descending");
      else heading.removeAttribute("aria-sort");
    }
    const largest = new Map();
    for (const { key } of this.#shownColumns.filter((column) => column.bar)) {
      largest.set(
        key,
        this.#rows.reduce((most, row) => Math.max(most, row[key] ?? 0), 0),
      );
    }
    const isListed = (row, at) => at < this.#most || row === this.#picked;
    const rows = sorted(this.#rows, this.#order, this.#columns).filter(isListed);
    this.#cut.hidden = rows.length === this.#rows.length;
    this.#cut.textContent = `The first ${this.#most} of ${format(this.#rows.length)} rows. The download has all.`;
    this.#lineOfRow = new Map(rows.map((row) => [row, this.#line(row, largest)]));
    this.#lines.replaceChildren(...this.#lineOfRow.values());
    this.#markPicked();
  }

  #line(row, largest) {
    const line = element("tr");
    for (const column of this.#shownColumns) {
      const cell = add(line, "td", { class: classesOf(column) }, ...contentOf(column, row));
      if (column.bar && row[column.key] > 0) {
        const share = row[column.key] / largest.get(column.key);
        add(cell, "div", { class: "bar", style: `background: ${column.bar}; --share: ${share}` });
      }
    }
    if (this.#onPick) {
      const first = line.firstChild;
      add(first, "button", { type: "button", class: "pick" }, ...first.childNodes);
      line.addEventListener("click", () => this.#onPick(row));
    }
    return line;
  }

  #markPicked() {
    if (!this.#onPick) return;
    // Tab stops at one row, and the arrow keys reach the others.
    const tabStop = this.#lineOfRow.get(this.#picked) ?? this.#lines.firstChild;
    for (const [row, line] of this.#lineOfRow) {
      line.classList.toggle("picked", row === this.#picked);
      line.querySelector(".pick").setAttribute("aria-pressed", row === this.#picked);
      line.querySelector(".pick").tabIndex = line === tabStop ? 0 : -1;
    }
    if (tabStop) this.#scrollTo(tabStop);
  }

  /** Within the table's box only: `scrollIntoView` would move the page too. */
  #scrollTo(line) {
    const box = this.#table.parentElement;
    const top = line.offsetTop - this.#table.tHead.offsetHeight;
    const bottom = line.offsetTop + line.offsetHeight - box.clientHeight;
    box.scrollTop = Math.min(top, Math.max(box.scrollTop, bottom));
  }

  #moveFocus(event) {
    if (!event.target.matches(".pick")) return;
    const line = event.target.closest("tr");
    const next = { ArrowDown: line.nextSibling, ArrowUp: line.previousSibling }[event.key];
    if (!next) return;
    event.preventDefault();
    next.querySelector(".pick").focus({ preventScroll: true });
    this.#scrollTo(next);
    next.scrollIntoView({ block: "nearest" });
  }

  #csv() {
    const columns = this.#columns.flatMap(downloadColumns);
    const header = columns.map(({ heading }) => heading);
    const rows = sorted(this.#rows, this.#order, this.#columns);
    const lines = rows.map((row) => columns.map(({ key }) => row[key]));
    if (!this.isSimulated) return csvBlob([header, ...lines]);
    return csvBlob([[...header, "Simulated"], ...lines.map((cells) => [...cells, true])]);
  }
}
