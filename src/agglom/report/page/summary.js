// The first screen: what was studied, and a picture of each main result.

import { add, byId } from "agglom/dom.js";
import { format } from "agglom/format.js";
import { followStratum, stratumLabel } from "agglom/strata.js";
import { study, unit } from "agglom/study.js";
import { unpackTable } from "agglom/unpack.js";

function ofIndustries(rows) {
  const plants = rows.reduce((sum, row) => sum + row.n, 0);
  const where = stratumLabel() ? `, in ${stratumLabel()}` : "";
  return [
    ...(plants ? [{ amount: plants, what: plants === 1 ? unit.singular : unit.plural }] : []),
    { amount: rows.length, what: (rows.length === 1 ? "industry" : "industries") + where },
  ];
}

function ofStrata() {
  const { by } = study;
  const strata = study.strata.names;
  if (study.strata.are_periods && strata.length > 1) {
    return { amount: strata.length, what: `periods, ${strata[0]} to ${strata.at(-1)}` };
  }
  return { amount: strata.length, what: `${strata.length === 1 ? "value" : "values"} of ${by}` };
}

function showStudied(analyses) {
  const first = analyses.find(({ data }) => data.industries);
  const rows = first ? unpackTable(first.data.industries) : [];
  const labelled = (facts, simulated) =>
    facts.map(({ amount, what }) => ({ amount, what: simulated ? `${what} (simulated)` : what }));
  followStratum((stratum) => {
    const here = rows.filter((row) => row.stratum === stratum);
    const facts = here.length ? labelled(ofIndustries(here), first.simulated) : [];
    if (study.by) facts.push(ofStrata());
    for (const { script, data, simulated } of analyses) {
      const others = analyses.filter((other) => other.script !== script);
      facts.push(...labelled(script.studied?.(data, others) ?? [], simulated));
    }
    byId("studied").replaceChildren();
    for (const { amount, what } of facts) {
      const item = add(byId("studied"), "li");
      add(item, "b", {}, format(amount));
      item.append(` ${what}`);
    }
  });
}

/** Each analysis that has something to show gets a picture beside its headlines. */
function showPictures(analyses) {
  for (const { name, data, simulated, script } of analyses) {
    const answer = byId(`answer-${name}`);
    if (!answer) continue;
    const marked = { class: "picture", "data-simulated": simulated ? "" : undefined };
    const holder = add(answer, "div", marked);
    if (!script.picture?.(holder, data)) holder.remove();
    else if (simulated) add(holder, "span", { class: "badge" }, "Simulated data");
  }
}

export function showSummary(analyses) {
  showStudied(analyses);
  showPictures(analyses);
}
