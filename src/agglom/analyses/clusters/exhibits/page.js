const svg = byId("map");
const MARKED = 40;
const OTHER = "#8894a1";
const colourOf = (cluster) => PALETTE[cluster - 1] ?? OTHER;
let shown = { states: [], plants: [], clusters: [], essential: 0 };

function shape(parent, tag, attributes = {}) {
  const child = parent.appendChild(document.createElementNS(svg.namespaceURI, tag));
  for (const [name, value] of Object.entries(attributes)) child.setAttribute(name, value);
  return child;
}

const plantsIn = (count) => `${format(count)} plant${count === 1 ? "" : "s"}`;
const paths = data.paths.map((d, at) => {
  const path = shape(svg, "path", { d });
  path.onpointerenter = () => {
    const [name, code, cluster] = [data.names[at], data.codes[at], shown.states[at] >> 1];
    const region = name === code ? code : `${name} (${code})`;
    byId("map-hover").textContent = `${region}: ${plantsIn(shown.plants[at])}${cluster ? `, in cluster ${cluster}` : ""}`;
  };
  return path;
});
for (const points of data.outlines) shape(svg, "polyline", { points });
const marks = shape(svg, "g");
const membersOf = (cluster) => [...shown.states.keys()].filter((at) => shown.states[at] >> 1 === cluster.rank);
const showsAll = () => document.querySelector("[name=layer]:checked").value === "clusters";

function paint() {
  const all = showsAll();
  shown.states.forEach((state, at) => {
    const cluster = state >> 1;
    const hue = cluster ? colourOf(cluster) + (shown.plants[at] ? "aa" : "55") : PALE;
    const role = cluster && cluster <= shown.essential ? VERMILION : state & 1 ? SKY : PALE;
    paths[at].setAttribute("fill", all ? hue : role);
  });
  marks.style.display = all && byId("map-whole").hidden ? "" : "none";
  byId("map-reading").textContent = all
    ? "Circles grow with a cluster's plants, however little land it has. Pick a cluster to zoom in. The quotient is its share of the industry over its share of all plants."
    : "Red marks the essential clusters, and blue the rest of the smallest convex area that holds them.";
}

function mark() {
  marks.replaceChildren();
  const leading = shown.clusters.slice(0, MARKED);
  const [unit, most] = [Math.max(data.box[0], 1.4 * data.box[1]) / 700, Math.max(...leading.map((cluster) => cluster.plants))];
  for (const cluster of leading.reverse()) {
    const heart = membersOf(cluster).reduce((best, at) => (shown.plants[at] > shown.plants[best] ? at : best));
    const [[x, y], numbered] = [data.centres[heart], cluster.rank <= PALETTE.length];
    const r = unit * Math.max(numbered ? 8 : 3, 16 * Math.sqrt(cluster.plants / most));
    const circle = shape(marks, "circle", { cx: x, cy: y, r, fill: colourOf(cluster.rank) });
    circle.onpointerenter = () => (byId("map-hover").textContent = `${cluster.label}: ${plantsIn(cluster.plants)}`);
    circle.onclick = () => list([...shown.clusters], () => cluster);
    if (numbered) shape(marks, "text", { x, y, "font-size": 11 * unit }).textContent = cluster.rank;
  }
}

function zoom(cluster) {
  const rim = Math.max(...data.box) / 40;
  let box = [-rim, -rim, data.box[0] + 2 * rim, data.box[1] + 2 * rim];
  if (cluster) {
    const boxes = membersOf(cluster).map((at) => paths[at].getBBox());
    const [left, top] = ["x", "y"].map((side) => Math.min(...boxes.map((own) => own[side])));
    const width = Math.max(...boxes.map((own) => own.x + own.width)) - left;
    const height = Math.max(...boxes.map((own) => own.y + own.height)) - top;
    const margin = Math.max(10, Math.min(Math.max(width, height) / 2, data.box[0] / 20));
    box = [left - margin, top - margin, width + 2 * margin, height + 2 * margin];
  }
  svg.setAttribute("viewBox", box.join(" "));
  byId("map-whole").hidden = !cluster;
  paint();
}

const columns = [["rank", "Rank"], ["label", "Cluster", "text"], ["plants", "Plants"], ["quotient", "Quotient"], ["p", "p"]];
const list = sortableTable("cluster-table", columns, "rank", zoom, false);
document.querySelectorAll("[name=layer]").forEach((input) => (input.onchange = paint));
byId("map-whole").onclick = () => zoom(null);

onPick((row) => {
  const layer = own(data.layers, unitOf(row));
  byId("map-figure").hidden = !layer;
  if (!layer) return;
  const clusters = layer[2].map(([label, plants, quotient, p], at) => ({ rank: at + 1, label, plants, quotient, p }));
  shown = { states: unpackIntegers(layer[0]), plants: unpackIntegers(layer[1]), clusters, essential: row["clusters.essential_clusters"] };
  byId("map-hover").textContent = "";
  list([...clusters], () => null);
  mark();
  zoom(null);
});
