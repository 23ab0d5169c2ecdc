// Ratios against chance, for localization and citations.

import { times } from "agglom/format.js";
import { IntervalChart } from "agglom/intervals.js";

export function meanRatioColumn(term) {
  const ends = { low: "mean_ratio_low", high: "mean_ratio_high" };
  return {
    key: "mean_ratio",
    label: "Mean ratio",
    term,
    format: times,
    caution: "caution",
    ...ends,
  };
}

/** `ratio` is the explained word for it. */
export function ratioChart(parent, id, title, ratio) {
  return new IntervalChart(parent, {
    id,
    title,
    reading: ["The ", ratio, " within each distance, with its 95% interval. Chance gives 1."],
    x: { title: "Within this distance (km)", log: true },
    y: { title: "Times as likely as by chance", log: true },
    baseline: 1,
  });
}

export function ratioPoints(rows) {
  return rows.map(({ distance, ratio, low, high }) => {
    return { x: distance, label: `${distance} km`, value: ratio, low, high };
  });
}
