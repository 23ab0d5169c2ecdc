// The localization tests' part of the page.

import { curveCharts, ESTIMATORS, FIRST_DEPARTURE, FIRST_DISTANCE, GAMMA } from "agglom/curves.js";
import { format, probability } from "agglom/format.js";
import { industryLink } from "agglom/links.js";
import { pairRanking } from "agglom/pairs.js";
import { Ranking } from "agglom/ranking.js";
import { followStratum, stratumLabel } from "agglom/strata.js";
import { industryOf, unit } from "agglom/study.js";
import { sorted, Table } from "agglom/tables.js";
import { explained, P_VALUE, Q_VALUE } from "agglom/terms.js";
import { lookUp, unpackTable } from "agglom/unpack.js";

const PICTURED = 10;

export function picture(parent, { industries, estimators: [lead] }) {
  const [gamma, departure] = [`${lead}_gamma`, `${lead}_first_departure`];
  const rows = unpackTable(industries).filter(
    (row) => row[gamma] > 0 && row[departure] === "above",
  );
  if (!rows.length) return false;
  const ranking = new Ranking(parent, {
    id: "localization-picture",
    title: `Industries whose ${unit.plural} lie closer together than chance allows`,
    reading: [
      "The largest by ",
      explained(GAMMA, "excess Γ"),
      " of the ",
      explained(ESTIMATORS[lead]),
      ".",
    ],
    colour: ESTIMATORS[lead].colour,
  });
  followStratum((stratum) => {
    parent.dataset.subject = stratumLabel();
    const leading = sorted(
      rows.filter((row) => row.stratum === stratum),
      `-${gamma}`,
    );
    const entryOf = (row) => ({ label: industryLink(row.industry), value: row[gamma] });
    ranking.show(leading.slice(0, PICTURED).map(entryOf));
  });
  return true;
}

export function industryColumns({ estimators: [lead] }) {
  return [
    { key: `${lead}_gamma`, label: "Excess Γ", term: GAMMA, bar: ESTIMATORS[lead].colour },
    { key: `${lead}_p_value`, label: "p", term: P_VALUE, format: probability, only: "wide" },
    {
      key: `${lead}_first_departure`,
      label: "Leaves band",
      term: FIRST_DEPARTURE,
      text: true,
      only: "wide",
    },
  ];
}

export function industryFacts({ estimators }) {
  const factsOf = (name) => [
    { key: `${name}_gamma`, label: `Γ under ${name}`, term: GAMMA },
    { key: `${name}_p_value`, label: `p under ${name}`, term: P_VALUE, format: probability },
    { key: `${name}_q_value`, label: `q under ${name}`, term: Q_VALUE, format: probability },
    { key: `${name}_first_departure`, label: `${name} leaves the band`, term: FIRST_DEPARTURE },
    {
      key: `${name}_first_distance`,
      label: `First excess under ${name}`,
      term: FIRST_DISTANCE,
      format: (km) => `${format(km)} km`,
    },
  ];
  return [{ key: "n", label: unit.heading }, ...estimators.flatMap(factsOf)];
}

const TEST_COLUMNS = [
  { key: "n", label: unit.heading, only: "wide" },
  { key: "gamma", label: "Excess Γ", term: GAMMA },
  { key: "p_value", label: "p", term: P_VALUE, format: probability, only: "wide" },
  { key: "q_value", label: "q", term: Q_VALUE, format: probability },
  { key: "first_departure", label: "Leaves band", term: FIRST_DEPARTURE, text: true, only: "wide" },
  { key: "first_distance", label: "First excess (km)", term: FIRST_DISTANCE, only: "wide" },
  { key: "note", label: "Note", text: true },
];

const LISTS = {
  groups: {
    title: "Its groups, against its own sites",
    columns: [{ key: "group", label: "Group", text: true }],
  },
  pairs: {
    title: "Its co-localization with other industries",
    columns: [
      { key: "other", label: "Partner", text: true, cell: (row) => industryLink(row.other) },
      { key: "name", label: "Name", only: "csv" },
    ],
  },
};

/** The table of the chosen industry's groups or partners. */
function listView(parent, kind, { estimator, rows: packed }) {
  const { title, columns } = LISTS[kind];
  const rows = unpackTable(packed);
  const allColumns = [...columns, ...TEST_COLUMNS];
  const table = new Table(parent, {
    id: `industry-${kind}`,
    title,
    columns: allColumns,
    order: "-gamma",
  });
  return ({ stratum, industry }) => {
    const listed = rows.filter((row) => row.stratum === stratum && row.industry === industry);
    table.hidden = !listed.length;
    if (!listed.length) return;
    const [{ total }] = listed;
    const cut = `These are the first ${listed.length} of ${format(total)}: ${kind}.csv has all.`;
    table.explain([
      "By the ",
      explained(ESTIMATORS[estimator]),
      ". ",
      total > listed.length ? cut : "",
    ]);
    table.show(listed.map((row) => ({ ...row, name: industryOf(row.other).name })));
  };
}

export function industryView(parent, { estimators, curves, lists }) {
  const excess = `more pairs of its ${unit.plural} lie at that distance than chance allows.`;
  const drawCurves = curveCharts(parent, "industry", estimators, excess);
  const listViews = Object.entries(lists).map(([kind, list]) => listView(parent, kind, list));
  return (row) => {
    drawCurves(lookUp(curves, row.stratum, row.industry));
    for (const drawList of listViews) drawList(row);
  };
}

export function sections(addSection, { lists: { pairs } }) {
  if (!pairs) return;
  const parent = addSection("pairs", "Pairs");
  const rows = unpackTable(pairs.rows).filter((row) => !row.mirrored);
  const show = pairRanking(parent, {
    id: "pair-table",
    title: "Pairs of industries that lie near each other",
    reading: [
      "Ranked by the excess of the ",
      explained(ESTIMATORS[pairs.estimator]),
      ". Two industries that cluster independently often pass this test, so look at the distance.",
    ],
    columns: TEST_COLUMNS,
    order: "-gamma",
  });
  followStratum((stratum) => {
    parent.dataset.subject = stratumLabel();
    show(rows.filter((row) => row.stratum === stratum));
  });
}
