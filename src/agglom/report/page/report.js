"use strict";
// Users' text reaches the page through textContent alone, and never reaches Plotly, which reads markup.

const data = JSON.parse(document.getElementById("data").textContent);
const [BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY] = ["#0072b2", "#d55e00", "#009e73", "#e69f00", "#cc79a7", "#56b4e9"];
const PALETTE = [BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY];
const INK = "#1d2329";
const PALE = "#e6e9ec";

const byId = (id) => document.getElementById(id);
const own = (object, key) => (Object.hasOwn(object, key) ? object[key] : null);

function add(parent, tag, text, className) {
  const child = parent.appendChild(document.createElement(tag));
  if (text !== undefined) child.textContent = text;
  if (className) child.className = className;
  return child;
}

function format(value) {
  if (value === null || value === undefined) return "";
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (typeof value === "string") return value;
  if (Number.isInteger(value) || Math.abs(value) >= 1000) return Math.round(value).toLocaleString("en-US");
  return Math.abs(value) < 1e-4 ? value.toExponential(2) : value.toPrecision(3);
}

function unpack(text) {
  return new Uint16Array(Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0)).buffer);
}

// ---- Tables

function sortableTable(id, columns, sortKey, onPick) {
  const table = byId(id);
  const head = add(add(table, "thead"), "tr");
  const body = add(table, "tbody");
  const state = { rows: [], key: sortKey, descending: true, picked: null };

  function compare(first, second) {
    const [a, b] = [first[state.key] ?? null, second[state.key] ?? null];
    if (a === null || b === null) return (a === null) - (b === null);
    const order = typeof a === "string" ? a.localeCompare(b, "en", { numeric: true }) : a - b;
    return state.descending ? -order : order;
  }

  function pick(row) {
    state.picked = row;
    state.rows.forEach((other, at) => body.rows[at].setAttribute("aria-selected", other === row));
    onPick(row);
  }

  function draw() {
    const direction = state.descending ? "descending" : "ascending";
    columns.forEach(([key], at) => head.cells[at].setAttribute("aria-sort", key === state.key ? direction : "none"));
    body.replaceChildren();
    for (const row of state.rows.sort(compare)) {
      const line = add(body, "tr");
      line.tabIndex = 0;
      line.setAttribute("aria-selected", row === state.picked);
      for (const [key, , kind] of columns) add(line, "td", format(row[key]), kind);
      line.onclick = () => pick(row);
      line.onkeydown = (event) => event.key === "Enter" && pick(row);
    }
  }

  for (const [key, title, kind] of columns) {
    const cell = add(head, "th", undefined, kind);
    add(cell, "button", title);
    cell.onclick = () => {
      state.descending = key === state.key ? !state.descending : kind !== "text";
      state.key = key;
      draw();
    };
  }
  return (rows, pickFirst) => {
    state.rows = rows;
    draw();
    if (rows.length && (pickFirst || !state.picked)) pick(rows[0]);
  };
}

function matching(rows, query, keys) {
  const words = query.toLowerCase().split(/\s+/);
  return rows.filter((row) => words.every((word) => keys.some((key) => row[key].toLowerCase().includes(word))));
}

// ---- Charts

function plot(id, traces, xTitle, yTitle, layout = {}) {
  const axis = (text) => ({ title: { text, standoff: 10 }, gridcolor: "#eef1f3", zeroline: false, automargin: true, exponentformat: "none" });
  const usual = {
    margin: { l: 10, r: 10, t: 10, b: 10 },
    font: { family: "system-ui, sans-serif", size: 12, color: INK },
    xaxis: axis(xTitle),
    yaxis: axis(yTitle),
    legend: { orientation: "h", x: 0, y: 1, yanchor: "bottom" },
    dragmode: matchMedia("(pointer: coarse)").matches ? false : "zoom",
  };
  Plotly.react(id, traces, { ...usual, ...layout }, { responsive: true, displayModeBar: false });
}

const line = (x, y, name, color, style = {}) => ({ x, y, name, mode: "lines", line: { color, width: 2, ...style } });

function band(x, low, high, name, fillcolor) {
  const edge = { x, mode: "lines", line: { width: 0 }, hoverinfo: "skip" };
  return [{ ...edge, y: low, showlegend: false }, { ...edge, y: high, name, fill: "tonexty", fillcolor }];
}

function drawCurves(prefix, packed) {
  byId(`${prefix}-curves`).hidden = !packed;
  if (!packed) return;
  const values = Array.from(unpack(packed.levels), (level) => packed.low + level * packed.step);
  const size = values.length / 10;
  const x = Array.from({ length: size }, (_, at) => at * packed.spacing);
  [["K", BLUE], ["L", VERMILION]].forEach(([name, colour], estimator) => {
    const series = (at) => values.slice((5 * estimator + at) * size, (5 * estimator + at + 1) * size);
    const local = (at) => ({ ...line(x, series(at), "Local band", INK, { width: 1, dash: "dot" }), showlegend: at === 1 });
    const traces = [...band(x, series(3), series(4), "Global band", "#dde1e5"), local(1), local(2)];
    plot(`${prefix}-${name}`, [...traces, line(x, series(0), "Observed", colour)], "Distance (km)", "Density (per km)");
  });
}

// ---- The map

function clusterMap(map) {
  const svg = byId("map");
  svg.setAttribute("viewBox", `0 0 ${map.box[0]} ${map.box[1]}`);
  const paths = map.paths.map((outline, at) => {
    const path = svg.appendChild(document.createElementNS(svg.namespaceURI, "path"));
    path.setAttribute("d", outline);
    path.onpointerenter = () => {
      const cluster = states[at] >> 2;
      byId("map-hover").textContent = map.labels[at] + (cluster ? `: cluster ${cluster}` : "");
    };
    return path;
  });
  let states = [];
  let essential = 0;

  function paint() {
    const all = document.querySelector("[name=layer]:checked").value === "clusters";
    states.forEach((state, at) => {
      const [cluster, contained, hasPlants] = [state >> 2, state & 2, state & 1];
      const hue = cluster ? PALETTE[(cluster - 1) % PALETTE.length] + (hasPlants ? "" : "66") : PALE;
      const role = cluster && cluster <= essential ? VERMILION : contained ? SKY : PALE;
      paths[at].setAttribute("fill", all ? hue : role);
    });
    byId("map-reading").textContent = all
      ? "Colours tell clusters apart. A paler region is in a cluster but has no plant of this industry."
      : "Red marks the essential clusters, and blue the rest of the smallest convex area that holds them.";
  }

  document.querySelectorAll("[name=layer]").forEach((input) => (input.onchange = paint));
  return (row) => {
    const layer = own(map.layers, row.industry);
    byId("map-figure").hidden = !layer;
    [states, essential] = [layer ? unpack(layer) : [], row["clusters.essential_clusters"]];
    paint();
  };
}

// ---- Sections

const CARDS = {
  localization: {
    n: "Establishments", K_gamma: "Γ under K", K_p_value: "p under K", K_q_value: "q under K",
    K_first_distance: "First distance under K (km)", L_gamma: "Γ under L", L_p_value: "p under L",
    L_q_value: "q under L", L_first_distance: "First distance under L (km)",
  },
  clusters: {
    clusters: "Clusters", essential_clusters: "Essential clusters", agglomerations: "Agglomerations",
    share_in_clusters: "Share of plants in clusters", p_value: "p against chance", global_extent: "Global extent",
    local_density: "Local density", pattern: "Pattern", d_index: "D-index",
  },
  concentration: {
    gamma_w: "γ, within regions", tau: "τ, between regions", delta: "δ, distance decay", p_tau: "p of τ = 0",
    censored_share: "Share of regions empty", eg_plants: "Ellison-Glaeser, plants",
    eg_employment: "Ellison-Glaeser, employment", moran_i: "Moran's I", gini: "Locational Gini", krugman: "Krugman index",
  },
};

function drawCards(row) {
  const cards = byId("industry-figures");
  cards.replaceChildren();
  for (const [analysis, labels] of Object.entries(CARDS).filter(([name]) => `${name}.n` in row)) {
    const card = add(cards, "div");
    add(card, "h4", analysis[0].toUpperCase() + analysis.slice(1));
    const list = add(card, "dl");
    for (const [key, label] of Object.entries(labels)) {
      if (row[`${analysis}.${key}`] === null) continue;
      add(list, "dt", label);
      const value = row[`${analysis}.${key}`];
      add(list, "dd", key === "p_tau" && value < 1e-4 ? "below 0.0001" : format(value));
    }
    if (row[`${analysis}.note`]) add(card, "p", row[`${analysis}.note`], "quiet");
  }
}

function showIndustries(rows) {
  const figures = [
    ["localization.K_gamma", "Γ (K)"], ["localization.L_gamma", "Γ (L)"], ["localization.L_p_value", "p (L)"],
    ["clusters.clusters", "Clusters"], ["clusters.share_in_clusters", "In clusters"],
    ["clusters.global_extent", "Extent"], ["clusters.local_density", "Density"],
    ["concentration.gamma_w", "γ"], ["concentration.tau", "τ"], ["concentration.eg_plants", "EG"],
  ].filter(([key]) => key in rows[0]);
  const named = rows.some((row) => row.name) ? [["name", "Name", "text"]] : [];
  const drawMap = data.map && clusterMap(data.map);
  const columns = [["industry", "Industry", "text"], ...named, ["n", "Plants"], ...figures];
  const show = sortableTable("industry-table", columns, figures[data.curves ? 1 : 0][0], (row) => {
    byId("industry-title").textContent = `${row.industry} ${row.name}`;
    if (drawMap) drawMap(row);
    if (data.curves) drawCurves("industry", own(data.curves, row.industry));
    drawCards(row);
  });
  const tested = rows.filter((row) => figures.some(([key]) => row[key] !== null));
  const [search, untested] = [byId("industry-search"), byId("industry-untested")];
  untested.checked = 2 * tested.length >= rows.length || !tested.length;
  untested.parentElement.hidden = tested.length === rows.length;
  search.oninput = untested.onchange = () => {
    const found = matching(untested.checked || search.value ? rows : tested, search.value, ["industry", "name", "group"]);
    byId("industry-count").textContent = `${found.length} of ${rows.length}`;
    show(found);
  };
  search.oninput();
}

function showClasses(rows) {
  const caseOf = (row) => `${row.controls} controls, ${row.distance_type} distance`;
  const [search, chosen] = [byId("class-search"), byId("class-case")];
  for (const name of new Set(rows.map(caseOf))) add(chosen, "option", name);
  const columns = [
    ["class", "Class", "text"], ["n", "Citations"], ["K_gamma", "Γ (K)"], ["K_p_value", "p (K)"], ["L_gamma", "Γ (L)"],
    ["L_p_value", "p (L)"], ["L_first_distance", "First distance (km)"], ["note", "Note", "text"],
  ];
  const show = sortableTable("class-table", columns, "L_gamma", (row) => {
    byId("class-title").textContent = `Class ${row.class}: ${caseOf(row)}`;
    drawCurves("class", own(data.classCurves, [row.class, row.controls, row.distance_type].join("\n")));
  });
  const update = (pickFirst) => {
    const all = rows.filter((row) => caseOf(row) === chosen.value);
    const found = matching(all, search.value, ["class"]);
    byId("class-count").textContent = `${found.length} of ${all.length}`;
    show(found, pickFirst);
  };
  search.oninput = () => update(false);
  chosen.onchange = () => update(true);
  update(true);
}

function arrows(points, scale, name, color) {
  const [x, y, size] = [[], [], []];
  for (const point of points) {
    x.push(point.y, point.y + scale * point.dy, null);
    y.push(point.wy, point.wy + scale * point.dwy, null);
    size.push(0, 5, 0);
  }
  const marker = { symbol: "arrow", angleref: "previous", size, color, opacity: 1, line: { width: 0 } };
  return { x, y, name, mode: "lines+markers", line: { color, width: 1 }, marker, hoverinfo: "skip" };
}

function showDynamics({ field, positions, forecast, moran }) {
  const column = (rows, key) => rows.map((row) => row[key]);
  // At most about 25 arrows a side stay legible.
  const ticks = ["y", "wy"].map((key) => [...new Set(column(field, key))].sort((a, b) => a - b));
  const stride = Math.ceil(Math.max(ticks[0].length, ticks[1].length) / 25);
  const shown = field.filter((point) => ticks[0].indexOf(point.y) % stride === 0 && ticks[1].indexOf(point.wy) % stride === 0);
  const [across, up] = ticks.map((axis) => (stride * (axis.at(-1) - axis[0])) / (axis.length - 1) || 1);
  const lengths = field.map((point) => Math.hypot(point.dy / across, point.dwy / up)).sort((a, b) => a - b);
  const scale = 1.2 / (lengths[Math.floor(0.9 * lengths.length)] || 1);
  const regions = { x: column(positions, "y"), y: column(positions, "wy"), name: "Regions", mode: "markers" };
  const traces = [
    arrows(shown.filter((point) => !point.significant), scale, "Not significant", "#b9c2c9"),
    arrows(shown.filter((point) => point.significant), scale, "Significant", BLUE),
    { ...regions, marker: { color: VERMILION, size: positions.length > 300 ? 2 : 5 } },
  ];
  plot("field", traces, "Income relative to the mean, y", "Neighbours' relative income, Wy");

  const peak = Math.max(...column(forecast, "current"));
  const seen = forecast.map((row) => Math.max(row.current, row.high, row.stochastic_kernel) > peak / 200);
  const rows = forecast.slice(seen.indexOf(true), seen.lastIndexOf(true) + 1);
  const y = column(rows, "y");
  const densities = [
    ...band(y, column(rows, "low"), column(rows, "high"), "95% band", "#cdebe2"),
    line(y, column(rows, "current"), "Last year", INK),
    line(y, column(rows, "forecast"), "Forecast", GREEN),
    line(y, column(rows, "stochastic_kernel"), "Stochastic kernel", ORANGE, { dash: "dash" }),
  ];
  plot("forecast", densities, "Income relative to the mean, y", "Density");
  plot("moran", [line(column(moran, "year"), column(moran, "moran_i"), "Moran's I", BLUE)], "Year", "Moran's I");
}

if (data.industries) showIndustries(data.industries);
if (data.dynamics) showDynamics(data.dynamics);
if (data.classes?.length) showClasses(data.classes);
