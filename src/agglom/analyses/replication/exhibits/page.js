// The replications' part of the page.

import { Chart, line } from "agglom/charts.js";
import { ESTIMATORS } from "agglom/curves.js";
import { Table } from "agglom/tables.js";
import { unpackTable } from "agglom/unpack.js";

export function picture(parent, { experiments }) {
  const bias = experiments.find(({ name }) => name === "boundary_bias")?.rows;
  if (!bias) return false;
  const chart = new Chart(parent, {
    id: "replication-picture",
    title: "How far each curve misses the density of the closest pairs",
    reading: "The K-density is Duranton and Overman's, and the L-density is Murata et al.'s.",
  });
  const lineOf = (values, { name, colour }) => line(bias.bandwidth, values, name, colour);
  chart.draw([lineOf(bias.k_bias, ESTIMATORS.K), lineOf(bias.l_bias, ESTIMATORS.L)], {
    x: { title: "Smoothed over (km)" },
    y: { title: "Error at distance zero", tickformat: ".0%" },
  });
  return true;
}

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
