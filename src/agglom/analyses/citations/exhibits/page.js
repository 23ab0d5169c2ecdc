// The citation tests' part of the page.

import * as address from "agglom/address.js";
import { curveCharts, ESTIMATORS, FIRST_DEPARTURE, FIRST_DISTANCE, GAMMA } from "agglom/curves.js";
import { add } from "agglom/dom.js";
import { Finder } from "agglom/finder.js";
import { probability } from "agglom/format.js";
import { Ranking } from "agglom/ranking.js";
import { sorted } from "agglom/tables.js";
import { explained, P_VALUE } from "agglom/terms.js";
import { lookUp, unpackTable } from "agglom/unpack.js";

const PICTURED = 10;

const CASE = {
  name: "Controls and distance",
  meaning:
    "Controls are patents that are like the citing one, in its class or subclass, but do not " +
    "cite. The distance between two patents is the minimum or the median between their inventors.",
};

const COLUMNS = [
  { key: "class", label: "Class", text: true },
  { key: "controls", label: "Controls", only: "csv" },
  { key: "distance_type", label: "Distance", only: "csv" },
  { key: "n", label: "Citations", only: "wide" },
  ...[
    { key: "L_gamma", label: "Excess Γ", term: GAMMA, bar: ESTIMATORS.L.colour },
    { key: "L_p_value", label: "p", term: P_VALUE, format: probability },
    {
      key: "L_first_departure",
      label: "Leaves band",
      term: FIRST_DEPARTURE,
      text: true,
      only: "wide",
    },
    { key: "L_first_distance", label: "First excess (km)", term: FIRST_DISTANCE, only: "wide" },
  ].map((column) => ({ ...column, group: ESTIMATORS.L.name })),
  ...[
    { key: "K_gamma", label: "Excess Γ", term: GAMMA, bar: ESTIMATORS.K.colour, only: "wide" },
    { key: "K_p_value", label: "p", term: P_VALUE, format: probability, only: "wide" },
  ].map((column) => ({ ...column, group: ESTIMATORS.K.name })),
  { key: "note", label: "Note", text: true },
];

function caseOf(row) {
  return `${row.controls} controls, ${row.distance_type} distance`;
}

export function studied({ classes }) {
  const amount = new Set(classes.class).size;
  return [{ amount, what: amount === 1 ? "patent class" : "patent classes" }];
}

export function picture(parent, { classes }) {
  const isLocalized = (row) => row.L_gamma > 0 && row.L_first_departure === "above";
  const localized = unpackTable(classes).filter(isLocalized);
  if (!localized.length) return false;
  const shownCase = caseOf(localized[0]);
  const ranking = new Ranking(parent, {
    id: "citations-picture",
    title: "Classes whose citations come from nearer than chance allows",
    reading: [
      "The largest by ",
      explained(GAMMA, "excess Γ"),
      ", with ",
      explained(CASE, shownCase),
      ".",
    ],
    colour: ESTIMATORS.L.colour,
  });
  const leading = sorted(
    localized.filter((row) => caseOf(row) === shownCase),
    "-L_gamma",
  );
  ranking.show(leading.slice(0, PICTURED).map((row) => ({ label: row.class, value: row.L_gamma })));
  return true;
}

export function sections(addSection, { classes, curves }) {
  const parent = addSection("citations", "Patent citations");
  const rows = unpackTable(classes);
  if (!rows.length) {
    add(parent, "p", { class: "notice" }, "No class could be tested.");
    return;
  }
  const cases = [...new Set(rows.map(caseOf))];
  const chosenCase = () => (cases.includes(address.get("case")) ? address.get("case") : cases[0]);
  const finder = new Finder(parent, {
    id: "class",
    key: "class",
    title: "Patent classes at a glance",
    reading: [
      "Pick the ",
      explained(CASE, "controls and distance"),
      ", and a row to see its curves below.",
    ],
    prompt: "Search by class",
    columns: COLUMNS,
    order: "-L_gamma",
    wordsOf: (row) => row.class,
    headingOf: (code) => `Class ${code}: ${chosenCase()}`,
    absent: () => "This class has no results with these controls.",
    draw: (row) => drawCurves(lookUp(curves, row.class, row.controls, row.distance_type)),
  });
  const excess =
    "citations come from that distance more often than similar patents that do not cite.";
  const drawCurves = curveCharts(finder.details, "class", ["L", "K"], excess);

  const picker = add(finder.tools, "select", {
    id: "class-case",
    "aria-label": CASE.name,
    autocomplete: "off",
  });
  for (const name of cases) add(picker, "option", {}, name);
  picker.addEventListener("change", () =>
    address.set({ case: picker.value, class: finder.chosenKey }),
  );
  const showCase = () => {
    picker.value = chosenCase();
    finder.show(rows.filter((row) => caseOf(row) === chosenCase()));
  };
  address.watch(["case"], showCase);
  showCase();
}
