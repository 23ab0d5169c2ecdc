// The replications' part of the page.

import { Table } from "agglom/tables.js";
import { unpackTable } from "agglom/unpack.js";

export function sections(addSection, { experiments }) {
  const parent = addSection("replication", "Replication");
  for (const { name, title, columns, rows: packed } of experiments) {
    const isText = ({ key }) => typeof packed[key][0] === "string";
    const aligned = columns.map((column) => ({ ...column, text: isText(column) }));
    new Table(parent, { id: `replication-${name}`, title, columns: aligned }).show(
      unpackTable(packed),
    );
  }
}
