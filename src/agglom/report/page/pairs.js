// A searchable ranking of pairs of industries, whose names lead to the industries.

import * as address from "agglom/address.js";
import { add } from "agglom/dom.js";
import { industryLink } from "agglom/links.js";
import { matcher, searchBox } from "agglom/search.js";
import { industryLabel, industryOf } from "agglom/study.js";
import { Table } from "agglom/tables.js";

const MOST_LISTED = 50;

const NAME_COLUMNS = [
  { key: "industry", label: "Industry", text: true, cell: (row) => industryLink(row.industry) },
  { key: "name", label: "Name", only: "csv" },
  { key: "other", label: "Partner", text: true, cell: (row) => industryLink(row.other) },
  { key: "other_name", label: "Partner's name", only: "csv" },
];

/** The options are a Table's. Gives a function that shows rows with `industry` and `other`. */
export function pairRanking(parent, { id, columns, ...options }) {
  const allColumns = [...NAME_COLUMNS, ...columns];
  const table = new Table(parent, { id, most: MOST_LISTED, columns: allColumns, ...options });
  const searchKey = `${id}-search`;
  const search = searchBox(searchKey, "Search by one industry or both");
  table.body.prepend(add(table.body, "div", { class: "tools" }, search));
  let pairs = [];

  function draw() {
    const query = address.get(searchKey) ?? "";
    if (search.value !== query) search.value = query;
    const matches = matcher(query);
    const wordsOf = (row) => `${industryLabel(row.industry)} ${industryLabel(row.other)}`;
    table.show(query ? pairs.filter((row) => matches(wordsOf(row))) : pairs);
  }

  search.addEventListener("input", () => {
    address.set({ [searchKey]: search.value }, { replace: address.get(searchKey) !== null });
  });
  address.watch([searchKey], draw);
  return (rows) => {
    const named = (row) => ({
      ...row,
      name: industryOf(row.industry).name,
      other_name: industryOf(row.other).name,
    });
    pairs = rows.map(named);
    draw();
  };
}
