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

function showDynamics({ field, positions, forecast, moran, frame }) {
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
    arrows(shown.filter((point) => !point.significant), scale, "Not marked", "#b9c2c9"),
    arrows(shown.filter((point) => point.significant && !point.stands_out), scale, data.by_drift ? "Significant alone" : "Marked by the bootstrap", BLUE),
    arrows(shown.filter((point) => point.stands_out), scale, "Significant among all", VERMILION),
    { ...regions, marker: { color: INK, size: positions.length > 300 ? 2 : 5 } },
  ];
  plot("field", traces, "Income relative to the mean, y", "Neighbours' relative income, Wy", frame);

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

showDynamics(data);
