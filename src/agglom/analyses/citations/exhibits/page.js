// The citation tests' part of the page.

import * as address from "agglom/address.js";
import { curveCharts, FIRST_DISTANCE, GAMMA } from "agglom/curves.js";
import { add } from "agglom/dom.js";
import { Finder } from "agglom/finder.js";
import { probability } from "agglom/format.js";
import { meanRatioColumn, ratioChart, ratioPoints } from "agglom/ratios.js";
import { explained, Q_VALUE } from "agglom/terms.js";
import { lookUp, unpackTable } from "agglom/unpack.js";

const RATIO = {
  name: "Citation ratio",
  meaning:
    "How many times as likely a citation is to come from within a distance as similar patents " +
    "that do not cite. Chance gives 1. The mean ratio averages it over seven distances, and its " +
    "95% interval is in brackets.",
};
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
  meanRatioColumn(RATIO),
  { key: "L_q_value", label: "q", term: Q_VALUE, format: probability },
  { key: "L_gamma", label: "Excess Γ", term: GAMMA, only: "wide" },
  { key: "L_first_distance", label: "First excess (km)", term: FIRST_DISTANCE, only: "wide" },
  { key: "note", label: "Note", text: true },
];

function caseOf(row) {
  return `${row.controls} controls, ${row.distance_type} distance`;
}

export function studied({ classes }) {
  const amount = new Set(classes.class).size;
  return [{ amount, what: amount === 1 ? "patent class" : "patent classes" }];
}

export function picture(parent, { ratios }) {
  const ofAll = unpackTable(ratios).filter((row) => row.class === "");
  if (!ofAll.length) return false;
  const title = "How much likelier citations are to come from nearby";
  const chart = ratioChart(parent, "citations-picture", title, explained(RATIO, "ratio"));
  chart.show([{ points: ratioPoints(ofAll.filter((row) => caseOf(row) === caseOf(ofAll[0]))) }]);
  return true;
}

export function sections(addSection, { classes, ratios, curves }) {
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
    order: "-mean_ratio",
    wordsOf: (row) => row.class,
    headingOf: (code) => `Class ${code}: ${chosenCase()}`,
    absent: () => "This class has no results with these controls.",
    draw: (row) => {
      const its = byDistance.filter(
        (one) => one.class === row.class && caseOf(one) === caseOf(row),
      );
      chart.show([{ points: ratioPoints(its) }]);
      drawCurves(lookUp(curves, row.class, row.controls, row.distance_type));
    },
  });
  const byDistance = unpackTable(ratios);
  const title = "Citations from nearby, by distance";
  const chart = ratioChart(finder.details, "class-ratios", title, explained(RATIO, "ratio"));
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
