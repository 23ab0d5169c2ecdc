// A searchable list of regions beside a map. The region that is picked in either is kept in the
// address as `region`, so `regionLink` of links.js leads here.

import * as address from "agglom/address.js";
import { sideBySide } from "agglom/figures.js";
import { Finder } from "agglom/finder.js";
import { RegionMap } from "agglom/maps.js";
import { chosenStratum, stratumLabel } from "agglom/strata.js";

const MOST_LISTED = 100;

/**
 * `columns`, `order`, `opensOn` and `draw` are a Finder's, for rows with `region` and `name`. `map` has the
 * `title`, `reading` and `atlas` of a RegionMap; leave it out if the study has no polygons.
 * Gives the `finder`, whose `show` takes the rows and whose `details` are for `draw`, and the `map`.
 */
export function regionFinder(
  parent,
  { title, reading, columns, order, opensOn, draw, map: mapOptions },
) {
  const row = mapOptions ? sideBySide(parent) : parent;
  const codes = mapOptions?.atlas.codes ?? [];
  const onPick = (position) => address.set({ region: codes[position], "region-search": null });
  const map = mapOptions && new RegionMap(row, { ...mapOptions, id: "region-map", onPick });
  let chosen = null;
  const finder = new Finder(parent, {
    id: "region",
    key: "region",
    tableParent: row,
    title,
    reading,
    prompt: "Search by name or code",
    columns: [
      { key: "name", label: "Region", text: true },
      { key: "region", label: "Code", text: true, only: "wide" },
      ...columns,
    ],
    order,
    opensOn,
    most: MOST_LISTED,
    wordsOf: ({ region, name }) => `${region} ${name}`,
    headingOf: (code) => [chosen?.name ?? code, chosenStratum()].filter(Boolean).join(" · "),
    absent: () => `This region has no results for ${stratumLabel() || "this study"}.`,
    onChoice: (picked) => {
      chosen = picked;
      const position = codes.indexOf(picked?.region);
      map?.outline(position < 0 ? [] : [position]);
    },
    draw,
  });
  return { finder, map };
}
