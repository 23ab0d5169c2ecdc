// The concentration indexes' part of the page.

import { GREEN } from "agglom/colours.js";
import { percent, probability, twoDigits } from "agglom/format.js";
import { industryLink } from "agglom/links.js";
import { Ranking } from "agglom/ranking.js";
import { followStratum, stratumLabel } from "agglom/strata.js";
import { unit } from "agglom/study.js";
import { sorted } from "agglom/tables.js";
import { explained, MORAN, P_VALUE } from "agglom/terms.js";
import { unpackTable } from "agglom/unpack.js";

const PICTURED = 6;
const INTERVAL = { low: "eg_low", high: "eg_high", format: twoDigits };

const ELLISON_GLAESER = {
  name: "Ellison-Glaeser index (EG)",
  meaning:
    `How much more an industry is concentrated in a few regions than ${unit.plural} placed at ` +
    "random would be. Chance gives 0. Ellison and Glaeser call 0.05 and more very concentrated. " +
    "The 95% interval is in brackets.",
};
const SPLIT = {
  name: "Within and between regions",
  meaning:
    "The Ellison-Glaeser index in two parts: what arises inside single regions, and what spills " +
    "over between neighbouring ones.",
};
const MODEL = {
  name: "The model's γ, τ and δ",
  meaning:
    "In Di Giacinto and Pagnini's model, γ is concentration within regions, with the sampling " +
    "noise 1/n. τ is the variance between regions over that within them, and δ is how fast " +
    "spillovers fade with distance.",
};
const GINI = {
  name: "Locational Gini",
  meaning:
    "How unevenly an industry is spread over the regions, relative to all industries. 0 is even. " +
    "Small industries score high by chance.",
};
const KRUGMAN = {
  name: "Krugman index",
  meaning:
    "The gaps between an industry's regional shares and those of all industries, added up. 0 is " +
    "no gap. Small industries score high by chance.",
};

export function picture(parent, { industries }) {
  const rows = unpackTable(industries).filter((row) => row.eg_low > 0);
  if (!rows.length) return false;
  const ranking = new Ranking(parent, {
    id: "concentration-picture",
    title: "The industries that are most concentrated in a few regions",
    reading: [
      "By the ",
      explained(ELLISON_GLAESER, "Ellison-Glaeser index"),
      ", with its 95% interval. Chance gives 0.",
    ],
    colour: GREEN,
    write: twoDigits,
  });
  followStratum((stratum) => {
    parent.dataset.subject = stratumLabel();
    const leading = sorted(
      rows.filter((row) => row.stratum === stratum),
      "-eg_plants",
    );
    const entryOf = (row) => ({
      label: industryLink(row.industry),
      value: row.eg_plants,
      low: row.eg_low,
      high: row.eg_high,
    });
    ranking.show(leading.slice(0, PICTURED).map(entryOf));
  });
  return true;
}

export function industryColumns({ industries }) {
  const hasOnlyJobs = industries.n.every((plants) => plants === null);
  if (hasOnlyJobs) return [{ key: "gini_employment", label: "Gini on jobs", term: GINI }];
  return [{ key: "eg_plants", label: "Concentration index", term: ELLISON_GLAESER, ...INTERVAL }];
}

export function industryFacts() {
  return [
    { key: "eg_plants", label: `EG on ${unit.plural}`, term: ELLISON_GLAESER, ...INTERVAL },
    { key: "eg_employment", label: "EG on employment", term: ELLISON_GLAESER },
    { key: "eg_within", label: "EG within regions", term: SPLIT },
    { key: "eg_between", label: "EG between regions", term: SPLIT },
    { key: "p_tau", label: "p of no spillovers", term: P_VALUE, format: probability },
    { key: "moran_i", label: "Moran's I", term: MORAN },
    { key: "gini", label: "Locational Gini", term: GINI },
    { key: "krugman", label: "Krugman index", term: KRUGMAN },
    { key: "gini_employment", label: "Gini on jobs", term: GINI },
    { key: "krugman_employment", label: "Krugman on jobs", term: KRUGMAN },
    { key: "gamma_w", label: "Model's γ, with 1/n", term: MODEL },
    { key: "tau", label: "Model's τ", term: MODEL },
    { key: "delta", label: "Model's δ", term: MODEL },
    { key: "censored_share", label: "Regions without it", format: percent },
  ];
}
