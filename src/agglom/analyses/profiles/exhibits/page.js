// The profiles' part of the page.

import * as address from "agglom/address.js";
import { BLUE, PALE, shades } from "agglom/colours.js";
import { add, element } from "agglom/dom.js";
import { format, isMissing, percent, times, twoDigits } from "agglom/format.js";
import { industryLink, regionLink } from "agglom/links.js";
import { Ranking } from "agglom/ranking.js";
import { regionFinder } from "agglom/regions.js";
import { followStratum, stratumLabel } from "agglom/strata.js";
import { industryLabel, industryOf, unit } from "agglom/study.js";
import { Table } from "agglom/tables.js";
import { explained } from "agglom/terms.js";
import { unpackTable } from "agglom/unpack.js";

const MAP_CLASSES = 5;
const MOST_REGIONS_LISTED = 15;

const SPECIALITY = {
  name: "Speciality",
  meaning:
    `An industry of which a region has more ${unit.plural} than chance allows, with the region's ` +
    "false discoveries held to 5%. The one with the strongest evidence comes first.",
};
const QUOTIENT = {
  name: "Times its share",
  meaning:
    "The location quotient: an industry's share of a region over its share of all regions. " +
    `On ${unit.plural} it has a 95% interval. On jobs it has none, and is empty if they are withheld.`,
};
const SPECIALISATION = {
  name: "Specialisation",
  meaning:
    `How far a region's mix of industries is from that of all regions. Random ${unit.plural} give ` +
    "0, however small the region is.",
};
const DIVERSITY = {
  name: "Diversity",
  meaning: "The number of industries of equal size that would be as varied as the region's.",
};
const ON_JOBS = {
  name: "Specialisation of jobs",
  meaning:
    "Krugman's index: the gaps between a region's shares of jobs by industry and those of all " +
    "regions, added up. Small regions score high by chance.",
};
const SHIFT_SHARE = {
  name: "Shift-share",
  meaning:
    "A region's growth in three parts: what the growth of all regions would give, what its mix " +
    "of fast and slow industries adds, and the rest, which is its own. It has no test.",
};

const unpacked = new WeakMap();

/** The tables are large, and several views share them. */
function rowsOf(table) {
  if (!unpacked.has(table)) unpacked.set(table, unpackTable(table));
  return unpacked.get(table);
}

function namesOf({ regions }) {
  return new Map(regions.region.map((code, at) => [code, regions.name[at]]));
}

function amountColumns({ has_plants, has_jobs }) {
  const onPlants = [
    { key: "plants", label: unit.heading, only: "wide" },
    {
      key: "location_quotient",
      label: "Times its share",
      term: QUOTIENT,
      format: times,
      low: "low",
      high: "high",
    },
  ];
  const onJobs = [
    { key: "employment", label: "Jobs", only: "wide" },
    { key: "employment_quotient", label: "On jobs", term: QUOTIENT, format: times },
  ];
  return [...(has_plants ? onPlants : []), ...(has_jobs ? onJobs : [])];
}

export function studied(data, others) {
  if (others.some((other) => other.data.atlas)) return [];
  return [{ amount: new Set(data.regions.region).size, what: "regions" }];
}

export function picture(parent, data) {
  const rows = rowsOf(data.strongest);
  if (!rows.length) return false;
  const names = namesOf(data);
  const ranking = new Ranking(parent, {
    id: "profiles-picture",
    title: "The strongest specialities",
    reading: ["How many ", explained(QUOTIENT, "times its share"), " each region has."],
    colour: BLUE,
    baseline: 1,
    log: true,
    write: times,
  });
  const entryOf = (row) => ({
    ...row,
    label: element(
      "span",
      {},
      regionLink(row.region, names.get(row.region)),
      `: ${industryLabel(row.industry)}`,
    ),
    value: row.location_quotient ?? row.employment_quotient,
  });
  followStratum((stratum) => {
    parent.dataset.subject = stratumLabel();
    ranking.show(rows.filter((row) => row.stratum === stratum).map(entryOf));
  });
  return true;
}

function regionCount({ has_plants }) {
  const label = has_plants ? "Regions specialised in it" : "Regions above their share";
  return { key: "regions", label, term: has_plants ? SPECIALITY : QUOTIENT };
}

/** The overview is for the industries that the study tests, if it tests any. */
export function industryColumns(data, others) {
  return others.length ? [] : [regionCount(data)];
}

export function industryFacts(data) {
  return [regionCount(data)];
}

export function industryView(parent, data) {
  const names = namesOf(data);
  const table = new Table(parent, {
    id: "industry-regions",
    title: "Regions in which it is a leading speciality",
    columns: [
      { key: "name", label: "Region", text: true, cell: (row) => regionLink(row.region, row.name) },
      { key: "region", label: "Code", text: true, only: "wide" },
      ...amountColumns(data),
    ],
    order: data.has_plants ? "-low" : "-employment",
    most: MOST_REGIONS_LISTED,
  });
  return ({ stratum, industry }) => {
    const its = rowsOf(data.cells).filter(
      (row) => row.stratum === stratum && row.industry === industry,
    );
    table.hidden = !its.length;
    table.show(its.map((row) => ({ ...row, name: names.get(row.region) })));
  };
}

function measuresOf({ has_plants, has_jobs }) {
  const onPlants = [
    { key: "specialisation", label: "Specialisation", term: SPECIALISATION, format: twoDigits },
    { key: "diversity", label: "Diversity", term: DIVERSITY, format: times },
  ];
  const onJobs = { key: "krugman_employment", label: "Specialisation of jobs", term: ON_JOBS };
  return [...(has_plants ? onPlants : []), ...(has_jobs ? [onJobs] : [])];
}

/** Five classes with equally many regions. */
function paintMap(map, codes, rows, { key, label, format: write = format }) {
  const byCode = new Map(rows.filter((row) => row.ranked).map((row) => [row.region, row[key]]));
  const values = [...byCode.values()].filter((value) => !isMissing(value)).sort((a, b) => a - b);
  const quantile = (_, at) => values[Math.floor((at * values.length) / MAP_CLASSES)];
  const starts = values.length ? [...new Set(Array.from({ length: MAP_CLASSES }, quantile))] : [];
  const colours = shades(starts.length);
  const legend = starts.map((start, at) => ({
    colour: colours[at],
    label: `From ${write(start)}`,
  }));
  const valueAt = (position) => byCode.get(codes[position]);
  map.paint({
    colourOf: (position) => {
      if (isMissing(valueAt(position))) return PALE;
      return colours[starts.findLastIndex((start) => start <= valueAt(position))];
    },
    describe: (position) =>
      isMissing(valueAt(position)) ? "not ranked" : `${label} ${write(valueAt(position))}`,
    legend: [...legend, { colour: PALE, label: "Too small, or no data" }],
  });
}

/** Gives a function that paints these regions by the measure that the reader chose. */
function measureChoice(map, data) {
  const measures = measuresOf(data);
  const tools = add(map.body, "div", { class: "tools" });
  map.body.prepend(tools);
  const inputs = measures.map(({ key, label }) => {
    const input = add(add(tools, "label"), "input", {
      type: "radio",
      name: "measure",
      autocomplete: "off",
    });
    input.after(` ${label}`);
    input.addEventListener("change", () => address.set({ measure: key }));
    return input;
  });
  let shown = [];
  const paint = (rows = shown) => {
    shown = rows;
    const at = Math.max(
      0,
      measures.findIndex(({ key }) => key === address.get("measure")),
    );
    inputs[at].checked = true;
    map.explain([explained(measures[at].term), ". Pick a region to see it below."]);
    paintMap(map, data.atlas.codes, rows, measures[at]);
  };
  address.watch(["measure"], paint);
  return paint;
}

function factsView(parent, data) {
  const note = add(parent, "p", { class: "notice" });
  const list = add(parent, "dl", { class: "facts", id: "region-facts" });
  const facts = [
    { key: "plants", label: unit.heading },
    { key: "specialities", label: "Specialities", term: SPECIALITY },
    ...measuresOf(data),
    { key: "employment", label: "Jobs" },
    { key: "employment_known", label: "Jobs known by industry", format: percent },
  ];
  return (row) => {
    note.textContent = row.note;
    note.hidden = !row.note;
    list.replaceChildren();
    for (const { key, label, term, format: write = format } of facts) {
      if (isMissing(row[key])) continue;
      const entry = add(list, "div");
      add(entry, "dt", {}, term ? explained(term, label) : label);
      add(entry, "dd", {}, write(row[key]));
    }
  };
}

function specialitiesView(parent, data) {
  const table = new Table(parent, {
    id: "region-specialities",
    title: data.has_plants ? "Its specialities" : "Where its jobs are above its share",
    columns: [
      { key: "industry", label: "Industry", text: true, cell: (row) => industryLink(row.industry) },
      { key: "name", label: "Name", only: "csv" },
      ...amountColumns(data),
    ],
  });
  return ({ stratum, region, specialities }) => {
    const its = rowsOf(data.cells).filter(
      (row) => row.stratum === stratum && row.region === region,
    );
    let reading = "The strongest comes first. industries.parquet has every industry.";
    if (its.length < specialities)
      reading = `The first ${its.length} of ${specialities}. ${reading}`;
    table.explain(its.length ? reading : "None stands out from chance.");
    table.show(its.map((row) => ({ ...row, name: industryOf(row.industry).name })));
  };
}

function growthView(parent, { rows, from, to, measure }) {
  const what = measure === "plants" ? unit.plural : "known jobs";
  const ranking = new Ranking(parent, {
    id: "region-growth",
    title: `The change in its ${what}, ${from} to ${to}`,
    reading: [
      "The three parts of a ",
      explained(SHIFT_SHARE, "shift-share"),
      " add up to the whole.",
    ],
    colour: BLUE,
  });
  const labels = {
    national: "Growth of all regions",
    mix: "Its mix of industries",
    local: "Its own",
    change: "The whole change",
  };
  return ({ region }) => {
    const row = rowsOf(rows).find((one) => one.region === region);
    ranking.show(
      row ? Object.entries(labels).map(([key, label]) => ({ label, value: row[key] })) : [],
    );
  };
}

/** `others` are the other analyses. Any may export a `regionView`, as for its clusters. */
export function sections(addSection, data, others) {
  const parent = addSection("regions", "Regions");
  const views = [];
  const size = data.has_plants
    ? { key: "plants", label: unit.heading }
    : { key: "employment", label: "Jobs" };
  const { finder, map } = regionFinder(parent, {
    title: "Find a region",
    reading: "Pick a row to see that region below.",
    columns: [
      size,
      ...measuresOf(data)
        .slice(0, 1)
        .map((measure) => ({ ...measure, caution: "caution" })),
    ],
    order: `-${size.key}`,
    opensOn: data.featured[0],
    map: data.atlas && { title: "Map of the regions", atlas: data.atlas },
    draw: (row) => {
      for (const draw of views) draw(row);
    },
  });
  views.push(factsView(finder.details, data), specialitiesView(finder.details, data));
  if (data.growth) views.push(growthView(finder.details, data.growth));
  for (const { script, data: theirs } of others) {
    if (script.regionView) views.push(script.regionView(finder.details, theirs));
  }
  const paint = map && measureChoice(map, data);
  const rows = rowsOf(data.regions);
  for (const row of rows) row.caution = row.ranked ? "" : "too small to rank";
  followStratum((stratum) => {
    parent.dataset.subject = stratumLabel();
    const here = rows.filter((row) => row.stratum === stratum);
    paint?.(here);
    finder.show(here);
  });
}
