"use strict";
// Users' text reaches the page through textContent alone, and never reaches Plotly, which reads markup.

const page = JSON.parse(document.getElementById("data").textContent);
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
