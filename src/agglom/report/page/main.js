// Puts the analyses on the page. docs/architecture.md says what an analysis's page.js exports.

import { add, byId, element } from "agglom/dom.js";
import { showIndustries } from "agglom/industries.js";
import { startNavigation } from "agglom/links.js";
import { showOverStrata } from "agglom/strata.js";
import { study } from "agglom/study.js";
import { showSummary } from "agglom/summary.js";

/** Paper cannot be unfolded. The findings of other strata stay out, as their tables do. */
function unfoldForPrint() {
  let folded = [];
  window.addEventListener("beforeprint", () => {
    folded = [...document.querySelectorAll("details:not([open], [data-stratum])")];
    for (const details of folded) details.open = true;
  });
  window.addEventListener("afterprint", () => {
    for (const details of folded) details.open = false;
  });
}

/** A section before the findings, with its link in the bar. */
function addSection(id, title, simulated) {
  const section = element("section", { id, "data-simulated": simulated ? "" : undefined });
  const heading = add(section, "h2", {}, title);
  if (simulated) heading.append(" ", element("span", { class: "badge" }, "Simulated data"));
  byId("findings").before(section);
  const link = element("a", { href: `#${id}`, "data-section": id }, title);
  document.querySelector("nav [data-section=findings]").before(link);
  return section;
}

/** `scripts` has the page.js of each analysis, by its name. */
export function start(scripts) {
  const analyses = study.analyses.map((analysis) => ({
    ...analysis,
    data: { ...analysis.data, atlas: study.atlases[analysis.data.atlas] },
    script: scripts[analysis.name],
  }));
  showSummary(analyses);
  const ofIndustries = analyses.filter(({ script }) => script.industryColumns);
  if (ofIndustries.length) showIndustries(ofIndustries);
  showOverStrata();
  for (const { data, simulated, script } of analyses) {
    const others = analyses.filter((other) => other.script !== script);
    script.sections?.((id, title) => addSection(id, title, simulated), data, others);
  }
  byId("definitions").hidden = byId("definition-list").children.length === 0;
  unfoldForPrint();
  startNavigation();
}
