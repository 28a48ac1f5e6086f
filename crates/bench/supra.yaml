# The measures on the supra matrix: `make bench BENCH=crates/bench/supra.yaml`. bench.yaml explains the keys.
out: results/bench/supra
tolerance: 1.0e-10
agreement: 1.0e-6
repeats: 3
network: { nodes: 1000000, layers: 8, edges: 10000000 }
measures: [pagerank_ver, katz_ver, rwr]
# The network on which rwr is timed against MultiXrank.
multixrank: { nodes: 20000, layers: 3, edges: 300000 }
scaling: []
