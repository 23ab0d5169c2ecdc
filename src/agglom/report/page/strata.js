// With `by`: the picker of the stratum, and the charts over all strata.

import * as address from "agglom/address.js";
import { inert } from "agglom/charts.js";
import { BLUE } from "agglom/colours.js";
import { byId } from "agglom/dom.js";
import { sideBySide } from "agglom/figures.js";
import { capitalised, isMissing } from "agglom/format.js";
import { IntervalChart } from "agglom/intervals.js";
import { Ranking } from "agglom/ranking.js";
import { study } from "agglom/study.js";
import { unpackTable } from "agglom/unpack.js";

const { names, times, leading } = study.strata;
const MOST_TICKS = 8;

/** The stratum in the address, or else the latest period or the largest. "" without `by`. */
export function chosenStratum() {
  const wanted = address.get("stratum");
  return names.includes(wanted) ? wanted : leading;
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
      node.open = node.dataset.stratum === stratum;
    }
  });
}

function timeOf(stratum) {
  const at = names.indexOf(stratum);
  return times[at] ?? at;
}

function periodChart(parent, { measure, baseline, ...options }) {
  const ticked = names.filter((_, at) => at % Math.ceil(names.length / MOST_TICKS) === 0);
  const chart = new IntervalChart(parent, {
    ...options,
    x: { tickvals: ticked.map(timeOf), ticktext: ticked.map(inert) },
    y: { title: measure },
    look: "joined",
    baseline,
  });
  const inTime = (point) => ({ ...point, x: timeOf(point.stratum), label: point.stratum });
  return (series) => chart.show(series.map((one) => ({ ...one, points: one.points.map(inTime) })));
}

/**
 * One measure over the strata: a line through periods, or the first series as a list of places.
 * Gives a function that shows series, each with a `name` and `points` of `stratum` and `value`.
 */
export function strataChart(parent, options) {
  if (study.strata.are_periods) return periodChart(parent, options);
  const ranking = new Ranking(parent, { ...options, colour: BLUE });
  return ([{ points }]) => {
    const known = points.filter((point) => !isMissing(point.value));
    ranking.show(known.map((point) => ({ ...point, label: point.stratum })));
  };
}

/** The series of an analysis's `over_strata`. */
export function seriesOf({ series }) {
  return series.map(({ name, points }) => ({ name, points: unpackTable(points) }));
}

export function showOverStrata() {
  if (!byId("over-strata")) return;
  const row = sideBySide(byId("over-strata"));
  // All the charts are made before any is drawn, so that each knows its width.
  const charts = Object.entries(study.over_strata).map(([analysis, shown]) => {
    const reading = `${shown.measure}, by ${study.by}. Chance gives ${shown.baseline}.`;
    const options = { id: `over-strata-${analysis}`, title: capitalised(analysis), reading };
    return { shown, show: strataChart(row, { ...shown, ...options }) };
  });
  for (const { shown, show } of charts) show(seriesOf(shown));
}
