"""The result tables of `replication/`."""

from agglom.core.results import ResultTable, integer, number, text

SEC_SIMULATION = ResultTable(
    "sec_simulation.csv",
    "Table D1 of Di Giacinto and Pagnini.",
    number("delta", "δ"),
    number("gamma_max", "The largest γ"),
    number("psi_max", "The largest ψ"),
    number("correlation", "Our correlation of Ellison-Glaeser and Moran's I"),
    number("published", "The paper's"),
)
CLUSTER_PATTERNS = ResultTable(
    "cluster_patterns.csv",
    "The two patterns of section 6.3 of Mori and Smith.",
    text("layout", "Where the plants are"),
    integer("clusters", "Clusters found"),
    number("d_index", "The D-index", heading="D"),
    number("global_extent", "Our extent", heading="Extent"),
    number("local_density", "Our density", heading="Density"),
    number("published_extent", "The paper's extent"),
    number("published_density", "The paper's density"),
    text("pattern", "The pattern's name"),
)
BOUNDARY_BIAS = ResultTable(
    "boundary_bias.csv",
    "Relative bias at distance zero.",
    number("bandwidth", "In km", heading="Bandwidth (km)"),
    number("k_bias", "Of K"),
    number("k_first_order", "What first-order theory gives for K", heading="K, first order"),
    number("l_bias", "Of L"),
    number("l_second_order", "What second-order theory gives for L", heading="L, second order"),
)

TABLES = (SEC_SIMULATION, CLUSTER_PATTERNS, BOUNDARY_BIAS)
