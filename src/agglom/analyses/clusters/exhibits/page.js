// The clusters' part of the page.

import * as address from "agglom/address.js";
import { GREY, PALE, PALETTE, SKY, VERMILION } from "agglom/colours.js";
import { add, button } from "agglom/dom.js";
import { sideBySide } from "agglom/figures.js";
import { percent, probability, times } from "agglom/format.js";
import { industryLink } from "agglom/links.js";
import { RegionMap } from "agglom/maps.js";
import { followStratum, strataChart, stratumLabel } from "agglom/strata.js";
import { industryLabel, study, unit } from "agglom/study.js";
import { Table } from "agglom/tables.js";
import { explained, P_VALUE, Q_VALUE } from "agglom/terms.js";
import { lookUp, unpackIntegers, unpackTable } from "agglom/unpack.js";

const MOST_CIRCLES = 40;
const MOST_DISTRICTS_DRAWN = 4;
const MUTED = "#c3cad1";
const CIRCLES = `Circles grow with a cluster's ${unit.plural}, however little land it has.`;

const CLUSTERS = {
  name: "Significant clusters",
  meaning:
    `Sets of adjoining regions in which an industry's ${unit.plural} are denser than chance ` +
    "would make any of its clusters. A small industry has fewer, since the test has less power.",
};
const SCHEME = {
  name: "Whole scheme",
  meaning:
    "All the clusters that the search found, chance ones included. In a small industry it takes " +
    `in single ${unit.plural}, and in a large one most of the map.`,
};
const LEADING = {
  name: "Leading cluster",
  meaning:
    "Of the clusters that are counted, the one that explains most of where an industry lies.",
};
const DISTRICTS = {
  name: "Districts",
  meaning:
    "The significant clusters of all the periods together. Their ground stays fixed, since a " +
    "cluster that one period finds and the next does not has seldom died.",
};
const QUOTIENT = {
  name: "Location quotient",
  meaning: `A place's share of the industry over its share of all ${unit.plural}. 2 is twice its share.`,
};
const ESSENTIAL = {
  name: "Essential clusters and containment",
  meaning:
    "The essential clusters are the leading ones, which explain most of the pattern. Their " +
    "containment is the smallest convex area that holds them.",
};
const AGGLOMERATIONS = {
  name: "Agglomerations",
  meaning: "Sets of clusters that touch each other.",
};
const PATTERN = {
  name: "Global extent and local density",
  meaning:
    "Extent is the share of the map that the essential containment covers. Density is the share " +
    "of that containment which the essential clusters fill. Together they name the pattern. " +
    "It is given only where significant clusters make it.",
};
const D_INDEX = {
  name: "D-index",
  meaning:
    "How far an industry's spread over the regions departs from the reference. 0 is not at all.",
};

/**
 * An industry's `clusters`, and its `regions` in the order of the map. Chance clusters are left out
 * unless the `whole` scheme is wanted.
 */
function unpackScheme(packed, whole = false) {
  const clusterOfRegion = unpackIntegers(packed.cluster);
  const flips = unpackIntegers(packed.containment_flips);
  const clusters = unpackTable(packed.clusters)
    .filter(({ significant }) => whole || significant !== false)
    .map((cluster, rank) => ({ ...cluster, rank, members: [] }));
  const byNumber = new Map(clusters.map((cluster) => [cluster.cluster, cluster]));
  let contained = false;
  const regions = unpackIntegers(packed.plants).map((plants, position) => {
    if (flips[position]) contained = !contained;
    const cluster = byNumber.get(clusterOfRegion[position]) ?? null;
    cluster?.members.push(position);
    return { plants, cluster, contained };
  });
  return { clusters, regions };
}

function colourOfCluster({ rank }) {
  return PALETTE[rank] ?? GREY;
}

function circlesOf({ clusters, regions }) {
  const leading = clusters.slice(0, MOST_CIRCLES);
  const most = Math.max(...leading.map((cluster) => cluster.plants));
  const fuller = (best, position) =>
    regions[position].plants > regions[best].plants ? position : best;
  // The first cluster is drawn last, on top.
  return leading.reverse().map((cluster) => {
    const isNumbered = cluster.rank < PALETTE.length;
    return {
      region: cluster.members.reduce(fuller),
      radius: Math.max(isNumbered ? 9 : 3, 18 * Math.sqrt(cluster.plants / most)),
      colour: colourOfCluster(cluster),
      label: isNumbered ? String(cluster.cluster) : "",
      description: `${cluster.label}: ${unit.counted(cluster.plants)}`,
    };
  });
}

// Each of these colourings gives a region's colour, and the legend.

function allClusters({ clusters }) {
  const entryOf = (cluster) => ({
    colour: colourOfCluster(cluster),
    label: `${cluster.cluster} ${cluster.label}`,
  });
  const legend = clusters.slice(0, PALETTE.length).map(entryOf);
  if (clusters.length > PALETTE.length) legend.push({ colour: GREY, label: "Other clusters" });
  const colourOf = ({ cluster, plants }) => {
    if (!cluster) return PALE;
    const opacity = plants ? "aa" : "55";
    return colourOfCluster(cluster) + opacity;
  };
  return { colourOf, legend };
}

function oneCluster(picked) {
  const colourOf = ({ cluster }) => {
    if (cluster === picked) return VERMILION;
    return cluster ? MUTED : PALE;
  };
  const legend = [
    { colour: VERMILION, label: `${picked.cluster} ${picked.label}` },
    { colour: MUTED, label: "Other clusters" },
  ];
  return { colourOf, legend };
}

function containment() {
  const colourOf = ({ cluster, contained }) => {
    if (cluster?.essential) return VERMILION;
    return contained ? SKY : PALE;
  };
  const legend = [
    { colour: VERMILION, label: "Essential clusters" },
    { colour: SKY, label: "The rest of their containment" },
  ];
  return { colourOf, legend };
}

function paint(map, { regions }, { colourOf, legend }) {
  const describe = (position) => {
    const { plants, cluster } = regions[position];
    return unit.counted(plants) + (cluster ? `, in cluster ${cluster.cluster}` : "");
  };
  map.paint({ colourOf: (position) => colourOf(regions[position]), describe, legend });
}

export function studied({ atlas }) {
  return [{ amount: atlas.codes.length, what: "regions on the map" }];
}

export function picture(parent, { pictured, atlas, schemes, tested }) {
  if (!pictured.length) return false;
  const map = new RegionMap(parent, {
    id: "clusters-picture",
    title: "Where an industry clusters",
    atlas,
  });
  followStratum((stratum) => {
    const row = pictured.find((other) => other.stratum === stratum);
    map.hidden = !row;
    if (!row) return;
    parent.dataset.subject = `${industryLabel(row.industry)} ${stratumLabel()}`.trim();
    const { label, term } = countColumn(tested);
    map.explain([explained(term, label), " of ", industryLink(row.industry), `. ${CIRCLES}`]);
    const scheme = unpackScheme(lookUp(schemes, stratum, row.industry));
    paint(map, scheme, allClusters(scheme));
    map.drawCircles(circlesOf(scheme));
  });
  return true;
}

function countColumn(tested) {
  if (tested) return { key: "shown", label: "Significant clusters", term: CLUSTERS };
  return { key: "shown", label: "Untested clusters", term: SCHEME };
}

export function industryColumns({ tested }) {
  return [
    countColumn(tested),
    { key: "leading_cluster", label: "Leading cluster", term: LEADING, text: true, only: "wide" },
  ];
}

export function industryFacts({ tested }) {
  return [
    countColumn(tested),
    { key: "share_in_shown", label: `Its ${unit.plural} in them`, format: percent },
    { key: "p_value", label: "p against chance", term: P_VALUE, format: probability },
    { key: "clusters", label: "Clusters in the whole scheme", term: SCHEME },
    { key: "essential_clusters", label: "Essential clusters", term: ESSENTIAL },
    { key: "agglomerations", label: "Agglomerations", term: AGGLOMERATIONS },
    { key: "d_index", label: "D-index", term: D_INDEX },
    { key: "global_extent", label: "Global extent", term: PATTERN },
    { key: "local_density", label: "Local density", term: PATTERN },
    { key: "pattern", label: "Pattern", term: PATTERN },
  ];
}

const CLUSTER_COLUMNS = [
  { key: "cluster", label: "Rank" },
  { key: "label", label: "Cluster", text: true },
  { key: "plants", label: unit.heading },
  { key: "location_quotient", label: "Quotient", term: QUOTIENT, only: "wide" },
  { key: "p_value", label: "p", term: P_VALUE, format: probability },
];

function layerChoice(tools, label, layer) {
  const input = add(add(tools, "label"), "input", {
    type: "radio",
    name: "layer",
    autocomplete: "off",
  });
  input.after(` ${label}`);
  input.addEventListener("change", () => address.set({ layer }));
  return input;
}

function mapView(parent, { atlas, schemes, tested }) {
  let packed = null;
  let scheme = null;
  const pick = (cluster) => address.set({ cluster: cluster?.cluster ?? null });
  const row = sideBySide(parent);
  row.classList.add("map-and-table");
  const onPick = (position) => {
    if (scheme.regions[position].cluster) pick(scheme.regions[position].cluster);
  };
  const map = new RegionMap(row, {
    id: "map",
    title: "Map of its clusters",
    reading: CIRCLES,
    atlas,
    onPick,
  });
  const table = new Table(row, {
    id: "cluster-table",
    title: "Its clusters",
    reading: "The first explains most. Pick one to zoom in.",
    columns: CLUSTER_COLUMNS,
    order: "cluster",
    onPick: pick,
  });
  const tools = add(map.body, "div", { class: "tools" });
  map.body.prepend(tools);
  const choices = new Map([[null, layerChoice(tools, countColumn(tested).label, null)]]);
  if (tested) choices.set("scheme", layerChoice(tools, "With chance ones", "scheme"));
  choices.set("containment", layerChoice(tools, "Essential containment", "containment"));
  const whole = button({ id: "map-whole", class: "control" }, "Whole map", () => pick(null));
  tools.append(whole);

  function draw() {
    if (!packed) return;
    const layer = choices.has(address.get("layer")) ? address.get("layer") : null;
    scheme = unpackScheme(packed, layer !== null);
    const picked = scheme.clusters.find(
      ({ cluster }) => String(cluster) === address.get("cluster"),
    );
    const showsContainment = layer === "containment";
    choices.get(layer).checked = true;
    whole.hidden = !picked;
    if (showsContainment) paint(map, scheme, containment());
    else paint(map, scheme, picked ? oneCluster(picked) : allClusters(scheme));
    map.drawCircles(picked || showsContainment ? [] : circlesOf(scheme));
    map.zoomTo(picked?.members ?? []);
    table.hidden = !scheme.clusters.length;
    table.show(scheme.clusters, picked);
  }

  address.dropWith("cluster", ["industry", "stratum"]);
  address.watch(["cluster", "layer"], draw);
  return ({ stratum, industry }) => {
    packed = lookUp(schemes, stratum, industry);
    row.hidden = !packed;
    draw();
  };
}

function districtsView(parent, { span: [first, last], rows: packed, quotients: packedQuotients }) {
  const rows = unpackTable(packed);
  const quotients = unpackTable(packedQuotients);
  const row = sideBySide(parent);
  const show = strataChart(row, {
    id: "district-chart",
    title: `Its leading districts, by ${study.by}`,
    reading: [explained(DISTRICTS), " are clusters on fixed ground. Their share gives 1."],
    measure: "Location quotient",
    baseline: 1,
  });
  const table = new Table(row, {
    id: "district-table",
    title: "Its districts' location quotients",
    columns: [
      { key: "district", label: "Rank", only: "wide" },
      { key: "label", label: "District", text: true },
      { key: "quotient_from", label: first, format: times },
      { key: "quotient_to", label: last, format: times },
      { key: "q_value", label: "q", term: Q_VALUE, format: probability },
    ],
    order: "district",
  });
  const seriesOf = ({ industry, district, label }) => ({
    name: label,
    points: quotients
      .filter((one) => one.industry === industry && one.district === district)
      .map((one) => ({ stratum: one.stratum, value: one.location_quotient })),
  });
  return ({ industry }) => {
    const its = rows.filter((one) => one.industry === industry);
    row.hidden = !its.length;
    show(its.slice(0, MOST_DISTRICTS_DRAWN).map(seriesOf));
    table.show(its);
  };
}

export function industryView(parent, data) {
  const views = [mapView(parent, data)];
  if (data.districts) views.push(districtsView(parent, data.districts));
  return (row) => {
    for (const draw of views) draw(row);
  };
}

/** The clusters and districts that a region lies in, for whichever analysis shows regions. */
export function regionView(parent, { industries, schemes, atlas, districts, tested }) {
  const table = new Table(parent, {
    id: "region-clusters",
    title: districts
      ? "The clusters and districts that it lies in"
      : "The clusters that it lies in",
    columns: [
      { key: "industry", label: "Industry", text: true, cell: (row) => industryLink(row.industry) },
      { key: "kind", label: "Kind", text: true, only: "wide" },
      { key: "label", label: "Area", text: true },
      { key: "location_quotient", label: "Quotient", term: QUOTIENT, format: times },
    ],
    order: "-location_quotient",
  });
  const searched = unpackTable(industries).filter((row) => row.shown > 0);
  const [labels, members, quotients] = ["rows", "members", "quotients"].map((name) =>
    districts ? unpackTable(districts[name]) : [],
  );

  function clustersAt(stratum, position) {
    return searched
      .filter((row) => row.stratum === stratum)
      .flatMap(({ industry }) => {
        const packed = lookUp(schemes, stratum, industry);
        const number = unpackIntegers(packed.cluster)[position];
        const kind = tested ? "cluster" : "untested cluster";
        return unpackTable(packed.clusters)
          .filter(({ cluster, significant }) => cluster === number && significant !== false)
          .map((cluster) => ({ ...cluster, industry, kind }));
      });
  }

  function districtsAt(stratum, position) {
    return members
      .filter((member) => member.position === position)
      .map(({ industry, district }) => {
        const isIt = (row) => row.industry === industry && row.district === district;
        const inStratum = quotients.find((row) => isIt(row) && row.stratum === stratum);
        return { ...inStratum, label: labels.find(isIt).label, kind: "district" };
      });
  }

  return ({ stratum, region }) => {
    const position = atlas.codes.indexOf(region);
    const areas = [...clustersAt(stratum, position), ...districtsAt(stratum, position)];
    table.explain(areas.length ? "The quotient is that of the whole area." : "It lies in none.");
    table.show(areas);
  };
}
