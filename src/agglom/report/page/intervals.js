// A chart of estimates with their intervals, as ribbons along a distance or as points in time.

import { Chart, inert } from "agglom/charts.js";
import { GREY, PALETTE } from "agglom/colours.js";
import { isMissing, withInterval } from "agglom/format.js";

const MOST_TICKS = 8;

/** Round ticks for a log axis, in plain digits: 1, 2, 5, 10, or fewer over a wide range. */
function logTicks(values) {
  const positive = values.filter((value) => value > 0);
  if (!positive.length) return undefined;
  const [least, most] = [Math.min(...positive), Math.max(...positive)];
  if (most / least < 4) return undefined;
  const ticksOf = (steps) => {
    const ticks = [];
    for (let power = Math.floor(Math.log10(least)); power <= Math.log10(most) + 1; power++) {
      ticks.push(...steps.map((step) => Number(`${step}e${power}`)));
    }
    return ticks.filter((tick) => tick >= least / 1.5 && tick <= most * 1.5);
  };
  return [ticksOf([1, 2, 5]), ticksOf([1, 3])].find(isFew) ?? ticksOf([1]);
}

function isFew(ticks) {
  return ticks.length <= MOST_TICKS;
}

function axisOf({ log = false, ...axis }, values) {
  return log ? { type: "log", tickvals: logTicks(values), tickformat: ",~r", ...axis } : axis;
}

function hasInterval({ value, low, high }) {
  return ![value, low, high].some(isMissing);
}

/** One closed shape for each unbroken run of intervals. None reaches below `floor`. */
function ribbons(points, colour, floor) {
  const runs = [[]];
  for (const point of points) {
    if (hasInterval(point)) runs.at(-1).push(point);
    else runs.push([]);
  }
  const ribbonOf = (run) => {
    const back = [...run].reverse();
    return {
      x: [...run, ...back].map((point) => point.x),
      y: [...run.map((point) => point.high), ...back.map((point) => Math.max(floor, point.low))],
      mode: "none",
      fill: "toself",
      fillcolor: `${colour}2e`,
      hoverinfo: "skip",
      showlegend: false,
    };
  };
  return runs.filter((run) => run.length).map(ribbonOf);
}

function whiskers(points, colour, floor) {
  const lengths = (lengthOf) => points.map((point) => (hasInterval(point) ? lengthOf(point) : 0));
  return {
    array: lengths(({ value, high }) => high - value),
    arrayminus: lengths(({ value, low }) => value - Math.max(floor, low)),
    color: colour,
    thickness: 1.5,
    width: 0,
  };
}

export class IntervalChart extends Chart {
  #options;

  /**
   * The options are a Chart's, and:
   *   x, y      axes, each with a `title`, and `log: true` for a log scale
   *   look      "ribbon", or "joined" points with whiskers
   *   baseline  a value of y to mark, such as the 1 of a ratio
   */
  constructor(parent, options) {
    super(parent, options);
    this.#options = { x: {}, y: {}, look: "ribbon", ...options };
  }

  /**
   * A series has a `name` and `points`, each `{ x, value, low, high }` and perhaps a `label` for
   * x. It may have a `colour`, and `faint: true` draws it thin and without intervals, behind the one that matters.
   */
  show(series) {
    const { x, y, baseline } = this.#options;
    const points = series.flatMap((one) => one.points);
    this.hidden = points.length === 0;
    if (!points.length) return;
    const heights = [baseline, ...points.flatMap(({ value, low, high }) => [value, low, high])];
    // A log axis has no zero, so an interval that starts there runs to the foot of the chart.
    const values = [baseline, ...points.map((point) => point.value)];
    const floor = y.log ? Math.min(...values.filter((value) => value > 0)) / 3 : -Infinity;
    const traces = series.flatMap((one, at) => this.#tracesOf(one, at, floor));
    const across = { xref: "paper", x0: 0, x1: 1, y0: baseline, y1: baseline, layer: "below" };
    const mark = { type: "line", ...across, line: { color: GREY, width: 1.25, dash: "dash" } };
    const places = points.map((point) => point.x);
    this.draw(traces, {
      x: axisOf(x, places),
      y: axisOf(
        y,
        heights.filter((height) => height >= floor),
      ),
      shapes: isMissing(baseline) ? [] : [mark],
      showlegend: series.length > 1,
    });
  }

  #tracesOf({ name = "", points, colour, faint = false }, at, floor) {
    const color = colour ?? PALETTE[at % PALETTE.length];
    const arePoints = this.#options.look === "joined";
    const estimate = {
      name: inert(name),
      legendgroup: String(at),
      x: points.map((point) => point.x),
      y: points.map((point) => (this.#options.y.log && !point.value ? null : point.value)),
      text: points.map(
        (point) => `${inert(String(point.label ?? point.x))}: ${withInterval(point)}`,
      ),
      hovertemplate: "%{text}<extra>%{fullData.name}</extra>",
      mode: "lines+markers",
      line: { color, width: faint ? 1.25 : 2.5 },
      marker: { color, size: arePoints ? 9 : 4 },
    };
    if (faint) return [estimate];
    if (arePoints) return [{ ...estimate, error_y: whiskers(points, color, floor) }];
    const shaded = ribbons(points, color, floor);
    return [...shaded.map((ribbon) => ({ ...ribbon, legendgroup: String(at) })), estimate];
  }
}
