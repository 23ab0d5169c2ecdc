function clusterMap(map) {
  const svg = byId("map");
  svg.setAttribute("viewBox", `0 0 ${map.box[0]} ${map.box[1]}`);
  const paths = map.paths.map((outline, at) => {
    const path = svg.appendChild(document.createElementNS(svg.namespaceURI, "path"));
    path.setAttribute("d", outline);
    path.onpointerenter = () => {
      const cluster = states[at] >> 2;
      byId("map-hover").textContent = map.labels[at] + (cluster ? `: cluster ${cluster}` : "");
    };
    return path;
  });
  let states = [];
  let essential = 0;

  function paint() {
    const all = document.querySelector("[name=layer]:checked").value === "clusters";
    states.forEach((state, at) => {
      const [cluster, contained, hasPlants] = [state >> 2, state & 2, state & 1];
      const hue = cluster ? PALETTE[(cluster - 1) % PALETTE.length] + (hasPlants ? "" : "66") : PALE;
      const role = cluster && cluster <= essential ? VERMILION : contained ? SKY : PALE;
      paths[at].setAttribute("fill", all ? hue : role);
    });
    byId("map-reading").textContent = all
      ? "Colours tell clusters apart. A paler region is in a cluster but has no plant of this industry."
      : "Red marks the essential clusters, and blue the rest of the smallest convex area that holds them.";
  }

  document.querySelectorAll("[name=layer]").forEach((input) => (input.onchange = paint));
  return (row) => {
    const layer = own(map.layers, row.industry);
    byId("map-figure").hidden = !layer;
    [states, essential] = [layer ? unpack(layer) : [], row["clusters.essential_clusters"]];
    paint();
  };
}

onPick(clusterMap(data));
