version: 1
dataset: club
measures: [{ kind: f, alpha: [2.1, 3] }, agg_deg]
expect:
  - { source: a count, run: f.alpha=3, table: nodes, row: c, column: agg_deg.out, value: 2 }
  - { source: recorded, run: "f.alpha=2.1", table: "nodes", column: "id", value: ["a", "d", "b", "c"] }
  - { source: recorded, run: "f.alpha=2.1", table: "nodes", column: "f.hubs", value: [0.31248042147913646, 0.31248042147913646, 0.2550023722460596, 0.12003678479566751], relative: 1.0e-6 }
  - { source: recorded, run: "f.alpha=2.1", table: "nodes", column: "f.hubs rank", value: ["1", "2", "3", "4"] }
  - { source: recorded, run: "f.alpha=2.1", table: "nodes", column: "f.authorities", value: [0.11457572897033266, 0.11457572897033266, 0.4664595478263681, 0.3043889942329666], relative: 1.0e-6 }
  - { source: recorded, run: "f.alpha=2.1", table: "nodes", column: "f.authorities rank", value: ["3", "4", "1", "2"] }
  - { source: recorded, run: "f.alpha=2.1", table: "nodes", column: "agg_deg.out", value: [1.0, 1.0, 1.0, 2.0], relative: 1.0e-6 }
  - { source: recorded, run: "f.alpha=2.1", table: "nodes", column: "agg_deg.out rank", value: ["2", "4", "3", "1"] }
  - { source: recorded, run: "f.alpha=2.1", table: "nodes", column: "agg_deg.in", value: [1.0, 1.0, 2.0, 1.0], relative: 1.0e-6 }
  - { source: recorded, run: "f.alpha=2.1", table: "nodes", column: "agg_deg.in rank", value: ["2", "4", "1", "3"] }
  - { source: recorded, run: "f.alpha=2.1", table: "layers", column: "id", value: ["x", "y"] }
  - { source: recorded, run: "f.alpha=2.1", table: "layers", column: "f", value: [0.7855610998557939, 0.214438900144206], relative: 1.0e-6 }
  - { source: recorded, run: "f.alpha=2.1", table: "layers", column: "f rank", value: ["1", "2"] }
  - { source: recorded, run: "f.alpha=2.1", table: "network", column: "fact", value: ["nodes", "layers", "edges", "directed", "isolated_nodes", "connected", "empty_layers", "disconnected_layers"] }
  - { source: recorded, run: "f.alpha=2.1", table: "network", column: "value", value: ["4", "2", "5", "yes", "0", "yes", "0", "1"] }
  - { source: recorded, run: "f.alpha=3", table: "nodes", column: "id", value: ["c", "a", "d", "b"] }
  - { source: recorded, run: "f.alpha=3", table: "nodes", column: "f.hubs", value: [0.2594869355556306, 0.25386082894517653, 0.25386082894517653, 0.23279140655401626], relative: 1.0e-6 }
  - { source: recorded, run: "f.alpha=3", table: "nodes", column: "f.hubs rank", value: ["1", "2", "3", "4"] }
  - { source: recorded, run: "f.alpha=3", table: "nodes", column: "f.authorities", value: [0.23972231114001738, 0.2246981568206259, 0.2246981568206259, 0.3108813752187308], relative: 1.0e-6 }
  - { source: recorded, run: "f.alpha=3", table: "nodes", column: "f.authorities rank", value: ["2", "3", "4", "1"] }
  - { source: recorded, run: "f.alpha=3", table: "nodes", column: "agg_deg.out", value: [2.0, 1.0, 1.0, 1.0], relative: 1.0e-6 }
  - { source: recorded, run: "f.alpha=3", table: "nodes", column: "agg_deg.out rank", value: ["1", "2", "4", "3"] }
  - { source: recorded, run: "f.alpha=3", table: "nodes", column: "agg_deg.in", value: [1.0, 1.0, 1.0, 2.0], relative: 1.0e-6 }
  - { source: recorded, run: "f.alpha=3", table: "nodes", column: "agg_deg.in rank", value: ["3", "2", "4", "1"] }
  - { source: recorded, run: "f.alpha=3", table: "layers", column: "id", value: ["x", "y"] }
  - { source: recorded, run: "f.alpha=3", table: "layers", column: "f", value: [0.5751105524083888, 0.42488944759161124], relative: 1.0e-6 }
  - { source: recorded, run: "f.alpha=3", table: "layers", column: "f rank", value: ["1", "2"] }
  - { source: recorded, run: "f.alpha=3", table: "network", column: "fact", value: ["nodes", "layers", "edges", "directed", "isolated_nodes", "connected", "empty_layers", "disconnected_layers"] }
  - { source: recorded, run: "f.alpha=3", table: "network", column: "value", value: ["4", "2", "5", "yes", "0", "yes", "0", "1"] }
