# Every experiment from the papers that needs no outside data.
name: replication
replication: [sec_simulation, cluster_patterns, boundary_bias]
