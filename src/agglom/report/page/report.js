"use strict";
// Users' text reaches the page through textContent, and Plotly, which reads markup, through `inert`.

const page = JSON.parse(document.getElementById("data").textContent);
const [BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY] = ["#0072b2", "#d55e00", "#009e73", "#e69f00", "#cc79a7", "#56b4e9"];
const PALETTE = [BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY];
const INK = "#1d2329";
const PALE = "#e6e9ec";

const byId = (id) => document.getElementById(id);
const own = (object, key) => (Object.hasOwn(object, key) ? object[key] : null);

// Going back to the page would restore the controls, but not what they chose.
for (const control of document.querySelectorAll("input, select")) control.autocomplete = "off";

const inert = (text) => text.replace(/[&<>]/g, (letter) => `&#${letter.charCodeAt(0)};`);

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
  if (Number.isInteger(value) || Math.abs(value) >= 999.5) return Math.round(value).toLocaleString("en-US");
  return Math.abs(value) < 1e-4 ? value.toExponential(2) : value.toPrecision(3);
}

function unpack(text) {
  return new Uint16Array(Uint8Array.from(atob(text), (letter) => letter.charCodeAt(0)).buffer);
}

// Seven bits to a byte, and a run of zeros as a zero and its length.
function unpackIntegers(text) {
  const values = [];
  let [number, place, isRun] = [0, 1, false];
  for (const letter of atob(text)) {
    const byte = letter.charCodeAt(0);
    number += (byte & 127) * place;
    place *= 128;
    if (byte > 127) continue;
    if (isRun) for (let at = 0; at < number; at++) values.push(0);
    else if (number) values.push(number);
    [isRun, number, place] = [!isRun && !number, 0, 1];
  }
  return values;
}

const unitOf = (row) => `${row.stratum}\n${row.industry}`;

// ---- Tables

function sortableTable(id, columns, sortKey, onPick, descending = true) {
  const table = byId(id);
  const head = add(add(table, "thead"), "tr");
  const body = add(table, "tbody");
  const state = { rows: [], key: sortKey, descending, picked: null };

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
  // `choose` is given the sorted rows and the picked one, and may name a row to pick.
  return (rows, choose) => {
    state.rows = rows;
    draw();
    const chosen = choose(rows, state.picked);
    if (chosen) pick(chosen);
  };
}

function matching(rows, query, keys) {
  const words = query.toLowerCase().split(/\s+/);
  return rows.filter((row) => words.every((word) => keys.some((key) => row[key].toLowerCase().includes(word))));
}

// ---- Charts

function plot(id, traces, xTitle, yTitle, ranges = [], layout = {}) {
  const axis = (text, range) => ({ range, title: { text, standoff: 10 }, gridcolor: "#eef1f3", zeroline: false, automargin: true, exponentformat: "none" });
  const usual = {
    margin: { l: 10, r: 10, t: 10, b: 10 },
    font: { family: "system-ui, sans-serif", size: 12, color: INK },
    xaxis: axis(xTitle, ranges[0]),
    yaxis: axis(yTitle, ranges[1]),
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

const ESTIMATORS = {
  K: ["K", BLUE, "Density (per km)"],
  L: ["L", VERMILION, "Density (per km)"],
  M: ["cumulative", GREEN, "Relative to chance"],
  m: ["density", PURPLE, "Relative to chance"],
};

function drawCurves(prefix, packed) {
  byId(`${prefix}-curves`).hidden = !packed;
  if (!packed) return;
  for (const [name, { low, step, spacing, levels }] of Object.entries(packed)) {
    const [id, colour, unit] = ESTIMATORS[name];
    const values = Array.from(unpack(levels), (level) => (level === 65535 ? null : low + level * step));
    const size = values.length / 5;
    const x = Array.from({ length: size }, (_, at) => at * spacing);
    const series = (at) => values.slice(at * size, (at + 1) * size);
    const local = (at) => ({ ...line(x, series(at), "Local band", INK, { width: 1, dash: "dot" }), showlegend: at === 1 });
    const traces = [...band(x, series(3), series(4), "Global band", "#dde1e5"), local(1), local(2)];
    plot(`${prefix}-${id}`, [...traces, line(x, series(0), "Observed", colour)], "Distance (km)", unit);
  }
}
