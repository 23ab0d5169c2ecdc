function showClasses(rows) {
  const caseOf = (row) => `${row.controls} controls, ${row.distance_type} distance`;
  const [search, chosen] = [byId("class-search"), byId("class-case")];
  for (const name of new Set(rows.map(caseOf))) add(chosen, "option", name);
  const columns = [
    ["class", "Class", "text"], ["n", "Citations"], ["K_gamma", "Γ (K)"], ["K_p_value", "p (K)"], ["L_gamma", "Γ (L)"],
    ["L_p_value", "p (L)"], ["L_first_departure", "Leaves band", "text"], ["L_first_distance", "First excess (km)"], ["note", "Note", "text"],
  ];
  const show = sortableTable("class-table", columns, "L_gamma", (row) => {
    byId("class-title").textContent = `Class ${row.class}: ${caseOf(row)}`;
    drawCurves("class", own(data.curves, [row.class, row.controls, row.distance_type].join("\n")));
  });
  const update = (pickFirst) => {
    const all = rows.filter((row) => caseOf(row) === chosen.value);
    const found = matching(all, search.value, ["class"]);
    byId("class-count").textContent = `${found.length} of ${all.length}`;
    show(found, (sorted, picked) => (pickFirst || !picked) && sorted[0]);
  };
  search.oninput = () => update(false);
  chosen.onchange = () => update(true);
  update(true);
}

if (data.classes.length) showClasses(data.classes);
