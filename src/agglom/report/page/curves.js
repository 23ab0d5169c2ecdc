// Curves against distance with their bands, and their terms, for localization and citations.

import { band, Chart, line } from "agglom/charts.js";
import { BLUE, GREEN, INK, PURPLE, VERMILION } from "agglom/colours.js";
import { sideBySide } from "agglom/figures.js";
import { explained } from "agglom/terms.js";
import { unpackCurve } from "agglom/unpack.js";

// Each is also a term. The ids differ in more than case, as M and m do not.
export const ESTIMATORS = {
  K: {
    id: "K",
    name: "K-density",
    colour: BLUE,
    axis: "Density (per km)",
    meaning:
      "A smooth curve of how many pairs lie at each distance, as Duranton and Overman draw it. It flattens near zero.",
  },
  L: {
    id: "L",
    name: "L-density",
    colour: VERMILION,
    axis: "Density (per km)",
    meaning:
      "A smooth curve of how many pairs lie at each distance, as Murata et al. draw it. Unlike K, it does not flatten near zero, " +
      "unless a note says that its bandwidth, the reach of the smoothing, is too wide.",
  },
  M: {
    id: "cumulative",
    name: "M function",
    colour: GREEN,
    axis: "Relative to chance",
    meaning:
      "An industry's share of its neighbours within each distance, over its share of all. Chance gives 1.",
  },
  m: {
    id: "density",
    name: "m function",
    colour: PURPLE,
    axis: "Relative to chance",
    meaning:
      "An industry's share of its neighbours at each distance, over its share of all. Chance gives 1.",
  },
};

export const GAMMA = {
  name: "Excess Γ",
  meaning:
    "The area by which a curve rises above the band of chance. It is 0 if the curve never does. " +
    "It also grows with the size of the sample, since the band then narrows.",
};

export const FIRST_DEPARTURE = {
  name: "Leaves the band",
  meaning:
    "The side on which a curve first leaves the band of chance, going out from distance zero. " +
    "“Above” means too many close pairs. “Below” means too few, so any excess lies further out.",
};

export const FIRST_DISTANCE = {
  name: "First excess",
  meaning: "The shortest distance at which a curve lies above the band of chance.",
};

const GLOBAL_BAND = {
  name: "Band of chance",
  meaning:
    "Where a curve would lie if locations were drawn at random. The grey, global band allows for " +
    "all distances at once. The dotted, local band holds for one distance at a time.",
};

function tracesOf(curve, colour) {
  const x = curve.distance;
  const dotted = (y) => line(x, y, "Local band", INK, { width: 1, dash: "dot" });
  return [
    ...band(x, curve.global_low, curve.global_high, "Global band", "#dde2e7"),
    { ...dotted(curve.local_low), legendgroup: "local" },
    { ...dotted(curve.local_high), legendgroup: "local", showlegend: false },
    line(x, curve.observed, "Observed", colour),
  ];
}

/**
 * A chart for each of the `estimators`. `excess` says what it means to lie above the band.
 * Gives a function that draws one entry of `packed_curves`.
 */
export function curveCharts(parent, id, estimators, excess) {
  const row = sideBySide(parent);
  const charts = estimators.map((estimator) => {
    const style = ESTIMATORS[estimator];
    const reading = [
      "Where the ",
      explained(style, "curve"),
      " rises above the ",
      explained(GLOBAL_BAND, "grey band"),
      `, ${excess}`,
    ];
    const chart = new Chart(row, { id: `${id}-${style.id}`, title: style.name, reading });
    return { estimator, style, chart };
  });
  return (curves) => {
    for (const { estimator, style, chart } of charts) {
      const packed = curves?.[estimator];
      chart.hidden = !packed;
      if (!packed) continue;
      const axes = { x: { title: "Distance (km)" }, y: { title: style.axis, rangemode: "tozero" } };
      chart.draw(tracesOf(unpackCurve(packed), style.colour), axes);
    }
  };
}
