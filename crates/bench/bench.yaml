# The benchmark of docs/performance.md. Networks are heavy-tailed, with shuffled ids, and are read from text.
out: results/bench
tolerance: 1.0e-10
# The most by which a score may differ from the peer's, over the largest score.
agreement: 1.0e-6
repeats: 5
# The network on which the kernels, the threads and all three measures are timed.
network: { nodes: 1000000, layers: 8, edges: 10000000 }
measures: [f, eig_ver, multirank]
# f alone. The peer runs up to the size of the network above.
scaling:
  - { nodes: 10000, layers: 8, edges: 100000 }
  - { nodes: 100000, layers: 8, edges: 1000000 }
  - { nodes: 1000000, layers: 8, edges: 10000000 }
  - { nodes: 10000000, layers: 8, edges: 100000000 }
  - { nodes: 1000000, layers: 1000, edges: 10000000 }
