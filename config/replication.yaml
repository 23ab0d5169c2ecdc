# Every experiment from the papers that needs no outside data.
name: replication
title: The papers' experiments, run again
replication: [sec_simulation, cluster_patterns, boundary_bias]
