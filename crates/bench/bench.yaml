# The benchmark of docs/performance.md. Networks are read from text.
out: results/bench
tolerance: 1.0e-10
# The most by which a score may differ from the peer's, over the largest score.
agreement: 1.0e-6
repeats: 5
# The network on which the measures, the verifier and the threads are timed.
network: { nodes: 1000000, layers: 8, edges: 10000000 }
# These run against the peer, and those against f.
measures: [f, eig_ver, multirank]
beside_f: [agg_eig, multirank]
# f alone, and single passes. The peer runs up to the size of the network above. The kind is plain, which has
# heavy-tailed degrees and shuffled ids, or else weighted, directed or grid.
scaling:
  - { nodes: 10000, layers: 8, edges: 100000 }
  - { nodes: 100000, layers: 8, edges: 1000000 }
  - { nodes: 1000000, layers: 8, edges: 10000000 }
  - { nodes: 10000000, layers: 8, edges: 100000000 }
  - { nodes: 1000000, layers: 1000, edges: 10000000 }
  - { nodes: 1000000, layers: 8, edges: 10000000, kind: weighted }
  - { nodes: 1000000, layers: 8, edges: 10000000, kind: directed }
  - { nodes: 4000000, layers: 2, edges: 7000000, kind: grid }
