// The table of industries, which every analysis of industries adds its columns and its card to.
const pickers = [];

function drawCards(row) {
  const cards = byId("industry-figures");
  cards.replaceChildren();
  for (const { name, card: labels } of page.figures.filter(({ name }) => `${name}.n` in row)) {
    const card = add(cards, "div");
    add(card, "h4", name[0].toUpperCase() + name.slice(1));
    const list = add(card, "dl");
    for (const [key, label] of labels) {
      const value = format(row[`${name}.${key}`]);
      if (!value) continue;
      add(list, "dt", label);
      add(list, "dd", value);
    }
    if (row[`${name}.note`]) add(card, "p", row[`${name}.note`], "quiet");
  }
}

function showIndustries(rows) {
  const figures = page.figures.flatMap(({ name, columns }) => columns.map(([key, title]) => [`${name}.${key}`, title]));
  const named = rows.some((row) => row.name) ? [["name", "Name", "text"]] : [];
  // One analysis may read `establishments` and another `counts`.
  const alike = rows.every((row) => page.figures.every(({ name }) => (row[`${name}.n`] ?? row.n) === row.n));
  const sizes = alike ? [["n", "Plants"]] : page.figures.map(({ name }) => [`${name}.n`, `Plants (${name})`]);
  const columns = [["industry", "Industry", "text"], ...named, ...sizes, ...figures];
  const show = sortableTable("industry-table", columns, figures[0][0], (row) => {
    byId("industry").hidden = false;
    byId("industry-title").textContent = `${row.industry} ${row.name}`.trim() + (row.stratum ? ` · ${row.stratum}` : "");
    pickers.forEach((draw) => draw(row));
    drawCards(row);
  });
  const tested = rows.filter((row) => figures.some(([key]) => (row[key] ?? "") !== ""));
  const [search, untested] = [byId("industry-search"), byId("industry-untested")];
  untested.checked = 2 * tested.length >= rows.length || !tested.length;
  untested.parentElement.hidden = tested.length === rows.length;
  const picker = byId("stratum");
  const update = () => {
    const here = (row) => !picker || row.stratum === picker.value;
    const shown = (untested.checked || search.value ? rows : tested).filter(here);
    const found = matching(shown, search.value, ["industry", "name", "group"]);
    byId("industry-count").textContent = `${found.length} of ${rows.filter(here).length}`;
    show(found, (sorted, picked) => {
      const stale = !picked || !here(picked);
      byId("industry").hidden = stale;
      if (stale) return sorted.find((row) => row.industry === picked?.industry) ?? sorted[0];
    });
    for (const finding of document.querySelectorAll("[data-stratum]")) {
      finding.hidden = Boolean(finding.dataset.stratum) && !here(finding.dataset);
    }
  };
  search.oninput = untested.onchange = update;
  if (picker) picker.onchange = update;
  update();
  Object.entries(page.courses).forEach(drawCourse);
}

function drawCourse([analysis, { measure, strata, series, ordered }]) {
  const traces = series.map(([name, rows], at) => ({
    x: strata.map(ordered ? Number : inert),
    y: rows.map((row) => row.value),
    name,
    type: ordered ? "scatter" : "bar",
    marker: { color: PALETTE[at] },
  }));
  const xaxis = { type: ordered ? "linear" : "category", automargin: true, tickvals: ordered && strata.length < 9 ? strata : undefined };
  plot(`course-${analysis}`, traces, "", measure, [], { xaxis, showlegend: true });
}
