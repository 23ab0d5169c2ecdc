onPick((row) => drawCurves("industry", own(data.curves, row.industry)));
