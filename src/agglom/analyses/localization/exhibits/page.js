// The localization tests' part of the page.

import * as address from "agglom/address.js";
import { BLUE, shades } from "agglom/colours.js";
import { curveCharts, FIRST_DEPARTURE, FIRST_DISTANCE, GAMMA } from "agglom/curves.js";
import { add } from "agglom/dom.js";
import { sideBySide } from "agglom/figures.js";
import { format, isMissing, probability, signedPercent, times } from "agglom/format.js";
import { industryLink } from "agglom/links.js";
import { pairRanking } from "agglom/pairs.js";
import { Ranking } from "agglom/ranking.js";
import { meanRatioColumn, ratioChart, ratioPoints } from "agglom/ratios.js";
import { followStratum, seriesOf, strataChart, stratumLabel } from "agglom/strata.js";
import { industryOf, study, unit } from "agglom/study.js";
import { sorted, Table } from "agglom/tables.js";
import { explained, P_VALUE, Q_VALUE } from "agglom/terms.js";
import { lookUp, unpackTable } from "agglom/unpack.js";

const PICTURED = 8;
const MOST_PERIODS_DRAWN = 6;
const MOST_CHANGES = 50;

/** The terms, in the words of this study. */
function termsOf({ range, focus, weighted, by_sector }) {
  const two = weighted ? `two workers at different ${unit.plural}` : `two ${unit.plural}`;
  const anyTwo = by_sector ? "any two of its sector" : "any two";
  return {
    ratio: {
      name: "Ratio",
      meaning:
        `How many times as likely ${two} of an industry are to lie within a distance of each ` +
        `other as ${anyTwo} are. Chance gives 1. It does not move with the number of ${unit.plural}.`,
    },
    mean: {
      name: "Mean ratio",
      meaning:
        `How many times as likely ${two} of an industry are to lie close together as ${anyTwo} ` +
        `are, averaged over seven distances from ${format(range / 64)} to ${format(range)} km. ` +
        "Chance gives 1. The 95% interval is in brackets.",
    },
    change: {
      name: "Change",
      meaning:
        `The change in the ratio within ${format(focus)} km, with its 95% interval. The ratio also ` +
        `rises when all ${unit.plural} spread out, and an industry does not.`,
    },
    neighbours: {
      name: "Neighbour ratio",
      meaning:
        `How many times as common one industry is within ${format(focus)} km of the other as ` +
        "overall, in the weaker direction. It is tested by shifting each industry across the map " +
        "with its clusters intact. That test is approximate.",
    },
  };
}

const SHARE = {
  name: "Close pairs",
  meaning: `The share of pairs of ${unit.plural} within the distance, before and after. The ratio is the industry's share over that of all.`,
};
const PARTS = {
  name: "Parts of a change",
  meaning:
    `What the ${unit.plural} that left, grew, moved or entered each did to the ratio, and what ` +
    `the spread of all ${unit.plural} did. The parts multiply. With few survivors, exit and entry ` +
    "can be large and opposite.",
};

function spanOf({ from, to }) {
  return study.strata.are_periods ? `${from} to ${to}` : `${to} against ${from}`;
}

function periodsPicture(parent, data) {
  const shown = study.over_strata.localization;
  const show = strataChart(parent, {
    ...shown,
    id: "localization-picture",
    title: `How much industries cluster, by ${study.by}`,
    reading: [
      "The ",
      explained(termsOf(data).ratio, "ratio"),
      ` within ${format(data.focus)} km, averaged over industries, with its 95% interval. Chance gives 1.`,
    ],
    measure: "Times as likely as by chance",
    height: 340,
  });
  show(seriesOf(shown));
  return true;
}

function leadersRanking(parent, data, id) {
  const rows = unpackTable(data.industries).filter((row) => row.may_lead);
  if (!rows.length) return false;
  const ranking = new Ranking(parent, {
    id,
    title: "The industries that cluster most",
    reading: [
      `How many times as likely two of their ${unit.plural} are to lie close together: the `,
      explained(termsOf(data).mean, "mean ratio"),
      ", with its 95% interval. The line marks chance.",
    ],
    colour: BLUE,
    baseline: 1,
    log: true,
    write: times,
  });
  const entryOf = (row) => ({
    label: industryLink(row.industry),
    value: row.mean_ratio,
    low: row.mean_ratio_low,
    high: row.mean_ratio_high,
  });
  followStratum((stratum) => {
    parent.dataset.subject = stratumLabel();
    const here = rows.filter((row) => row.stratum === stratum);
    ranking.show(sorted(here, "-mean_ratio").slice(0, PICTURED).map(entryOf));
  });
  return true;
}

export function picture(parent, data) {
  if (study.strata.are_periods && study.over_strata.localization) {
    return periodsPicture(parent, data);
  }
  return leadersRanking(parent, data, "localization-picture");
}

function changeColumn(data, label) {
  const ends = { low: "low", high: "high" };
  return { key: "factor", label, term: termsOf(data).change, format: signedPercent, ...ends };
}

export function industryColumns(data) {
  const columns = [meanRatioColumn(termsOf(data).mean)];
  if (data.main_change && study.strata.are_periods) {
    const change = changeColumn(data, `Change, ${spanOf(data.main_change)}`);
    columns.push({ ...change, only: "wide", spansStrata: true });
  }
  return columns;
}

export function industryFacts(data) {
  const factsOf = (name) => [
    { key: `${name}_p_value`, label: `p under ${name}`, term: P_VALUE, format: probability },
    { key: `${name}_q_value`, label: `q under ${name}`, term: Q_VALUE, format: probability },
    { key: `${name}_gamma`, label: `Γ under ${name}`, term: GAMMA },
    { key: `${name}_first_departure`, label: `${name} leaves the band`, term: FIRST_DEPARTURE },
    {
      key: `${name}_first_distance`,
      label: `First excess under ${name}`,
      term: FIRST_DISTANCE,
      format: (km) => `${format(km)} km`,
    },
  ];
  const ofAll = [{ key: "n", label: unit.heading }, meanRatioColumn(termsOf(data).mean)];
  return [...ofAll, ...data.estimators.flatMap(factsOf)];
}

/** The ratio by distance. Other periods stand faintly behind the chosen one. */
function ratioView(parent, data) {
  const rows = unpackTable(data.ratios);
  const { names, are_periods } = study.strata;
  const row = sideBySide(parent);
  const ratio = explained(termsOf(data).ratio, "ratio");
  const byDistance = ratioChart(row, "industry-ratios", "How much it clusters, by distance", ratio);
  const showOverStrata =
    names.length > 1 &&
    strataChart(row, {
      id: "industry-over-strata",
      title: `Within ${format(data.focus)} km, by ${study.by}`,
      reading: "The same ratio at one distance, with its 95% interval.",
      measure: "Times as likely as by chance",
      baseline: 1,
    });
  const step = Math.ceil(names.length / MOST_PERIODS_DRAWN);
  const behind = are_periods ? names.filter((_, at) => at % step === 0) : [];
  return ({ stratum, industry }) => {
    const its = rows.filter((one) => one.industry === industry);
    const drawn = names.filter((name) => name === stratum || behind.includes(name));
    const colours = shades(drawn.length);
    const seriesFor = (name, at) => ({
      name,
      points: ratioPoints(its.filter((one) => one.stratum === name)),
      colour: drawn.length > 1 ? colours[at] : BLUE,
      faint: name !== stratum,
    });
    byDistance.show(drawn.map(seriesFor).filter(({ points }) => points.length));
    if (!showOverStrata) return;
    const atFocus = its.filter((one) => one.distance === data.focus);
    atFocus.sort((first, second) => names.indexOf(first.stratum) - names.indexOf(second.stratum));
    showOverStrata([{ points: atFocus.map((one) => ({ ...one, value: one.ratio })) }]);
  };
}

function groupsView(parent, data) {
  const rows = unpackTable(data.groups.rows);
  const table = new Table(parent, {
    id: "industry-groups",
    title: "Its groups, against its own sites",
    reading: data.groups.is_cut ? "The leading ones. groups.csv has all." : "",
    columns: [
      { key: "group", label: "Group", text: true },
      { key: "n", label: unit.heading, only: "wide" },
      meanRatioColumn(termsOf(data).mean),
      { key: "q_value", label: "q", term: Q_VALUE, format: probability },
      { key: "note", label: "Note", text: true },
    ],
    order: "-mean_ratio",
  });
  return ({ stratum, industry }) => {
    const listed = rows.filter((row) => row.stratum === stratum && row.industry === industry);
    table.hidden = !listed.length;
    table.show(listed);
  };
}

function pairColumns(data) {
  const term = termsOf(data).neighbours;
  const hasNotes = data.pairs.rows.note.some(Boolean);
  return [
    { key: "neighbour_ratio", label: "Neighbour ratio", term, format: times, caution: "chance" },
    { key: "p_shift", label: "p", term: P_VALUE, format: probability, only: "wide" },
    { key: "q_shift", label: "q", term: Q_VALUE, format: probability, only: "wide" },
    ...(hasNotes ? [{ key: "note", label: "Note", text: true }] : []),
  ];
}

function partnersView(parent, data) {
  const rows = unpackTable(data.pairs.rows);
  const table = new Table(parent, {
    id: "industry-pairs",
    title: "The industries that lie near it",
    reading: data.pairs.is_cut ? "The leading ones. pairs.csv has all." : "",
    columns: [
      { key: "other", label: "Partner", text: true, cell: (row) => industryLink(row.other) },
      { key: "name", label: "Name", only: "csv" },
      ...pairColumns(data),
    ],
    order: "-neighbour_ratio",
    most: PICTURED,
  });
  return ({ stratum, industry }) => {
    const listed = rows
      .filter((row) => row.stratum === stratum && [row.industry, row.other].includes(industry))
      .map((row) => ({ ...row, other: row.other === industry ? row.industry : row.other }));
    table.hidden = !listed.length;
    table.show(listed.map((row) => ({ ...row, name: industryOf(row.other).name })));
  };
}

export function industryView(parent, data) {
  const views = [ratioView(parent, data)];
  const excess = `more pairs of its ${unit.plural} lie at that distance than chance allows.`;
  const drawCurves = curveCharts(parent, "industry", data.estimators, excess);
  views.push((row) => drawCurves(lookUp(data.curves, row.stratum, row.industry)));
  if (data.groups) views.push(groupsView(parent, data));
  if (data.pairs) views.push(partnersView(parent, data));
  return (row) => {
    for (const draw of views) draw(row);
  };
}

function beforeAndAfter(name, label, write, more) {
  const cell = (row) =>
    [row[`${name}_from`], row[`${name}_to`]]
      .map((value) => (isMissing(value) ? "–" : write(value)))
      .join(" → ");
  return [
    { key: `${name}_to`, label, cell, ...more },
    { key: `${name}_from`, label: `${label}, before`, only: "csv" },
  ];
}

function changeColumns(data, rows) {
  const percentOf = (share) => `${format(100 * share)}%`;
  const wide = { only: "wide" };
  const partColumn = (name) => ({
    key: name,
    label: name[0].toUpperCase() + name.slice(1),
    term: PARTS,
    format: (change) => signedPercent(Math.exp(change)),
    ...wide,
  });
  const parts = ["exit", "growth", "moves", "entry"].filter((name) =>
    rows.some((row) => row[name]),
  );
  const nameOf = ({ industry }) => (industry ? industryLink(industry) : "All industries");
  return [
    { key: "industry", label: "Industry", text: true, cell: nameOf },
    { ...changeColumn(data, "Change"), caution: "chance" },
    ...beforeAndAfter("ratio", "Ratio", times, { term: termsOf(data).ratio, ...wide }),
    ...beforeAndAfter("share", "Its close pairs", percentOf, { term: SHARE, ...wide }),
    ...beforeAndAfter("null_share", "All close pairs", percentOf, { term: SHARE, ...wide }),
    ...parts.map(partColumn),
    { key: "q_value", label: "q", only: "csv" },
    { key: "note", label: "Note", only: "csv" },
  ];
}

function showChanges(parent, data) {
  const cautionOf = (row) => (row.industry && !(row.q_value <= data.alpha) ? "may be chance" : "");
  const rows = unpackTable(data.changes)
    .filter((row) => !isMissing(row.factor))
    .map((row) => ({ ...row, chance: cautionOf(row) }));
  const spans = [...new Set([spanOf(data.main_change), ...rows.map(spanOf)])];
  const table = new Table(parent, {
    id: "change-table",
    title: `The ratio within ${format(data.focus)} km, industry by industry`,
    reading: "Changes that stand out from chance come first. changes.csv has every distance.",
    columns: changeColumns(data, rows),
    order: "-factor",
    most: MOST_CHANGES,
  });
  const picker = add(add(table.body, "div", { class: "tools" }), "select", {
    id: "change-span",
    "aria-label": "What is compared",
    autocomplete: "off",
  });
  table.body.prepend(picker.parentElement);
  for (const span of spans) add(picker, "option", { value: span }, span);
  picker.addEventListener("change", () => address.set({ compared: picker.value }));
  const draw = () => {
    picker.value = spans.includes(address.get("compared")) ? address.get("compared") : spans[0];
    parent.dataset.subject = picker.value;
    table.show(rows.filter((row) => spanOf(row) === picker.value));
  };
  address.watch(["compared"], draw);
  draw();
}

function showPairs(parent, data) {
  const rows = unpackTable(data.pairs.rows);
  const show = pairRanking(parent, {
    id: "pair-table",
    title: "Pairs of industries that lie near each other",
    reading: [
      "Those that stand out from chance come first, by their ",
      explained(termsOf(data).neighbours, "neighbour ratio"),
      ". Two industries that both favour cities lie near each other too.",
    ],
    columns: pairColumns(data),
    order: "-neighbour_ratio",
  });
  followStratum((stratum) => {
    parent.dataset.subject = stratumLabel();
    show(rows.filter((row) => row.stratum === stratum));
  });
}

export function sections(addSection, data) {
  if (data.changes) {
    const title = study.strata.are_periods ? "What changed" : "Differences";
    showChanges(addSection("changes", title), data);
  }
  if (data.pairs) showPairs(addSection("pairs", "Pairs"), data);
}
