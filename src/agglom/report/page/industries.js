// The overview of industries, and the chosen industry. Each analysis adds columns and a view.

import * as address from "agglom/address.js";
import { add, byId, element } from "agglom/dom.js";
import { Finder } from "agglom/finder.js";
import { capitalised, isMissing } from "agglom/format.js";
import { chosenStratum, followStratum, startStratumPicker, stratumLabel } from "agglom/strata.js";
import { industryLabel, industryOf, study, unit } from "agglom/study.js";
import { Table, written } from "agglom/tables.js";
import { explained } from "agglom/terms.js";
import { unpackTable } from "agglom/unpack.js";

/** One row for each stratum and industry, with each analysis's results as `<analysis>.<key>`. */
function joinedRows(analyses) {
  const rows = new Map();
  for (const analysis of analyses) {
    for (const results of unpackTable(analysis.data.industries)) {
      const { stratum, industry, n } = results;
      const id = JSON.stringify([stratum, industry]);
      if (!rows.has(id)) {
        rows.set(id, { stratum, industry, n, name: industryOf(industry).name, results: {} });
      }
      const row = rows.get(id);
      row.results[analysis.name] = results;
      for (const [key, value] of Object.entries(results)) row[`${analysis.name}.${key}`] = value;
    }
  }
  return [...rows.values()];
}

/** One column of sizes, unless one analysis read `establishments` and another other `counts`. */
function sizeColumns(analyses, rows) {
  if (rows.every((row) => isMissing(row.n))) return [];
  const agree = (row) => Object.values(row.results).every(({ n }) => n === row.n);
  if (rows.every(agree)) return [{ key: "n", label: unit.heading, only: "wide" }];
  const label = (name) => `${unit.heading} (${name})`;
  return analyses.map(({ name }) => ({ key: `${name}.n`, label: label(name), only: "wide" }));
}

function measureColumns(analyses) {
  return analyses.flatMap(({ name, title, data, script }) =>
    script
      .industryColumns(
        data,
        analyses.filter((other) => other.name !== name),
      )
      .map((column) => ({
        ...column,
        key: `${name}.${column.key}`,
        low: column.low && `${name}.${column.low}`,
        high: column.high && `${name}.${column.high}`,
        caution: column.caution && `${name}.${column.caution}`,
        cell: column.cell && ((row) => (row.results[name] ? column.cell(row.results[name]) : "")),
        group: title,
      })),
  );
}

function industryCell({ industry, name }) {
  if (!name) return industry;
  return element("span", {}, element("span", { class: "code" }, industry), " ", name);
}

/** An analysis's part of the chosen industry: its note, its view, and its figures in a list. */
function analysisPanel(parent, { name, title, data, script }) {
  const panel = add(parent, "section", { class: "panel" });
  add(panel, "h4", {}, title);
  const note = add(panel, "p", { class: "notice" });
  const drawView = script.industryView?.(panel, data);
  const list = add(panel, "dl", { class: "facts", id: `industry-${name}` });
  const entries = script.industryFacts(data).map((fact) => {
    const entry = add(list, "div");
    add(entry, "dt", {}, fact.term ? explained(fact.term, fact.label) : fact.label);
    return { fact, entry, value: add(entry, "dd") };
  });
  return (row) => {
    const results = row.results[name];
    panel.hidden = !results;
    if (!results) return;
    note.textContent = results.note ?? "";
    note.hidden = !results.note;
    for (const { fact, entry, value } of entries) {
      value.textContent = written(fact, results);
      entry.hidden = !value.textContent;
    }
    drawView?.(results);
  };
}

function acrossStrata(parent, columns, rows, chooseStratum) {
  const table = new Table(parent, {
    id: "industry-strata",
    title: `This industry by ${study.by}`,
    columns: [
      { key: "stratum", label: capitalised(study.by), text: true },
      ...columns.filter((column) => !column.spansStrata),
    ],
    onPick: (row) => chooseStratum(row.stratum),
  });
  const place = (row) => study.strata.names.indexOf(row.stratum);
  return (chosen) => {
    const same = rows.filter((row) => row.industry === chosen.industry);
    same.sort((first, second) => place(first) - place(second));
    table.show(same, chosen);
  };
}

export function showIndustries(analyses) {
  const rows = joinedRows(analyses);
  const measures = measureColumns(analyses);
  const columns = [...sizeColumns(analyses, rows), ...measures];
  const views = [];
  const finder = new Finder(byId("industries"), {
    id: "industry",
    key: "industry",
    title: "Industries at a glance",
    reading: "Pick a row to see that industry below, or a heading to sort.",
    prompt: "Search by code, name or group",
    minor: {
      label: "Show those that were not tested",
      includes: (row) => measures.every(({ key }) => isMissing(row[key])),
    },
    columns: [
      ...(study.by ? [{ key: "stratum", label: capitalised(study.by), only: "csv" }] : []),
      { key: "industry", label: "Industry", text: true, cell: industryCell },
      { key: "name", label: "Name", only: "csv" },
      ...columns,
    ],
    order: `-${measures[0].key}`,
    wordsOf: (row) => `${industryLabel(row.industry)} ${industryOf(row.industry).group}`,
    headingOf: (code) => [industryLabel(code), chosenStratum()].filter(Boolean).join(" · "),
    absent: () => `This industry has no results for ${stratumLabel() || "this study"}.`,
    draw: (row) => {
      for (const draw of views) draw(row);
    },
  });
  // The industry goes into the address too, or the new stratum's leading one would take over.
  const chooseStratum = (stratum) => address.set({ stratum, industry: finder.chosenKey });
  if (study.by) views.push(acrossStrata(finder.details, columns, rows, chooseStratum));
  views.push(...analyses.map((analysis) => analysisPanel(finder.details, analysis)));
  startStratumPicker(chooseStratum);
  followStratum((stratum) => {
    byId("industries").dataset.subject = stratumLabel();
    finder.show(rows.filter((row) => row.stratum === stratum));
  });
}
