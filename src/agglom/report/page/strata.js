// With `by`: the picker of the stratum, and the charts over all strata.

import * as address from "agglom/address.js";
import { Chart, inert } from "agglom/charts.js";
import { PALETTE } from "agglom/colours.js";
import { ESTIMATORS } from "agglom/curves.js";
import { byId } from "agglom/dom.js";
import { sideBySide } from "agglom/figures.js";
import { capitalised } from "agglom/format.js";
import { study } from "agglom/study.js";

const MOST_LETTERS = 24;
const MOST_TICKS = 8;

/** The stratum in the address, or else the latest period or the first. "" without `by`. */
export function chosenStratum() {
  const wanted = address.get("stratum");
  if (study.strata.includes(wanted)) return wanted;
  return study.strata.at(study.strata_are_periods ? -1 : 0) ?? "";
}

/** Such as "year 2018", or "" in a study without `by`. */
export function stratumLabel() {
  return study.by ? `${study.by} ${chosenStratum()}` : "";
}

/** Call `draw` with the chosen stratum, now and whenever it changes. */
export function followStratum(draw) {
  address.watch(["stratum"], () => draw(chosenStratum()));
  draw(chosenStratum());
}

/** `choose` is given the stratum that the reader picks. */
export function startStratumPicker(choose) {
  const picker = byId("stratum");
  if (!picker) return;
  picker.addEventListener("change", () => choose(picker.value));
  followStratum((stratum) => {
    picker.value = stratum;
    for (const node of document.querySelectorAll("details[data-stratum]")) {
      node.open = node.dataset.stratum !== stratum;
    }
  });
}

function colourOf(seriesName, at) {
  const estimator = Object.values(ESTIMATORS).find(({ name }) => name === seriesName);
  return estimator?.colour ?? PALETTE[at % PALETTE.length];
}

function shortened(text) {
  return text.length > MOST_LETTERS ? `${text.slice(0, MOST_LETTERS - 1)}…` : text;
}

function drawCourse(chart, { measure, strata, series, ordered }) {
  const places = strata.map((stratum, at) => (ordered ? Number(stratum) : at));
  const traces = series.map(({ name, values }, at) => ({
    name: inert(name),
    hovertext: strata.map(inert),
    marker: { color: colourOf(name, at), ...(ordered ? { size: 7 } : {}) },
    ...(ordered
      ? { x: places, y: values, mode: "lines+markers", hoverinfo: "text+y+name" }
      : { x: values, y: places, type: "bar", orientation: "h", hoverinfo: "text+x+name" }),
  }));
  const measured = { title: measure, rangemode: "tozero" };
  if (ordered) {
    const tickvals = strata.length <= MOST_TICKS ? places : undefined;
    chart.draw(traces, { x: { tickvals }, y: measured, showlegend: true });
  } else {
    const ticktext = strata.map((stratum) => inert(shortened(stratum)));
    const y = { tickvals: places, ticktext, autorange: "reversed" };
    const height = 120 + strata.length * (10 + 12 * series.length);
    chart.draw(traces, { x: measured, y, height, showlegend: true });
  }
}

export function showCourses() {
  if (!byId("courses")) return;
  const row = sideBySide(byId("courses"));
  const charted = Object.entries(study.courses).map(([analysis, course]) => {
    const reading = `${course.measure}, by ${study.by}.`;
    const title = capitalised(analysis);
    return { course, chart: new Chart(row, { id: `course-${analysis}`, title, reading }) };
  });
  for (const { chart, course } of charted) drawCourse(chart, course);
}
