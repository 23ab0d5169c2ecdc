onPick((row) => drawCurves("industry", own(data.curves, unitOf(row))));

for (const [kind, { heading, estimator, rows }] of Object.entries(data.listed)) {
  const columns = [[0, heading, "text"], [1, `Γ (${estimator})`], [2, "p"], [3, "q"], [4, "Leaves band", "text"], [5, "First excess (km)"]];
  const show = sortableTable(`industry-${kind}`, columns, 1, () => {});
  onPick((row) => {
    const found = own(rows, unitOf(row)) ?? [];
    byId(`industry-${kind}-figure`).hidden = !found.length;
    show(found, () => null);
  });
}
