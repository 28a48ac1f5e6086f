version: 1
dataset: { edges: [[1, 1, 2], [1, 2, 3], [2, 3, 4], [2, 2, 4], [2, 4, 5]], renumber: true, labels: false }
measures: [f]
analyses: [{ kind: shares, nodes: [2, 4] }]
expect:
  - { source: recorded, table: "shares", column: "measure", value: ["f", "f", "f"] }
  - { source: recorded, table: "shares", column: "id", value: ["2", "2", "4"] }
  - { source: recorded, table: "shares", column: "rank", value: ["2", "2", "1"] }
  - { source: recorded, table: "shares", column: "layer", value: ["2", "1", "2"] }
  - { source: recorded, table: "shares", column: "share", value: [0.5009779292030728, 0.49902207079692723, 1.0], relative: 1.0e-6 }
  - { source: recorded, table: "nodes", column: "id", value: ["4", "2", "3", "5", "1"] }
  - { source: recorded, table: "nodes", column: "f", value: [0.25317682734602104, 0.23146284925885896, 0.2120671927078845, 0.16654736573123488, 0.13674576495600058], relative: 1.0e-6 }
  - { source: recorded, table: "nodes", column: "f rank", value: ["1", "2", "3", "4", "5"] }
  - { source: recorded, table: "layers", column: "id", value: ["2", "1"] }
  - { source: recorded, table: "layers", column: "f", value: [0.580386301293396, 0.4196136987066041], relative: 1.0e-6 }
  - { source: recorded, table: "layers", column: "f rank", value: ["1", "2"] }
  - { source: recorded, table: "network", column: "fact", value: ["nodes", "layers", "edges", "directed", "isolated_nodes", "connected", "empty_layers", "disconnected_layers"] }
  - { source: recorded, table: "network", column: "value", value: ["5", "2", "5", "no", "0", "yes", "0", "2"] }
