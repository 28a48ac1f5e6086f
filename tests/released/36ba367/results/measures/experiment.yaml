version: 1
title: Every measure
description: With every setting.
dataset: { path: ../office.csv, node_labels: ../places.csv, header: true, delimiter: ",", duplicates: sum }
ranking_rows: 5
measures:
  - &f { kind: f, alpha: 2.5, beta: 2, tol: 1.0e-10, max_iterations: 500, layer_weights: { lunch: 2 } }
  - { <<: *f, name: paper, label: As run, iteration: gauss_seidel, start: layer_totals }
  - { kind: eig_ver, coupling: 2, layer_weights: ../priors.csv }
  - eig_cen
  - { kind: agg_eig, tol: 1.0e-12 }
  - { kind: agg_deg, layer_weights: "work=2,chess=3" }
  - { kind: local_het, influence: identity }
  - { kind: global_het, influence: [[1, 0.5, 0], [0, 1, 0.5], [0.5, 0, 1]] }
  - { kind: multirank, s: -1, a: 0, gamma: 0.5 }
analyses: [top, { kind: correlation, method: kendall }]
expect:
  - { source: a sum, group: sums, table: nodes, row: Di, column: agg_deg, value: 9 }
  - { source: a guess, table: network, row: { fact: nodes }, column: value, value: 7, known: { reason: There are six., value: 6 } }
  - { source: recorded, table: "top", column: "rank", value: ["1", "2", "3", "4", "5", "6"] }
  - { source: recorded, table: "top", column: "f", value: ["Di S.", "Ed W.", "Ada L.", "Bo K.", "Cy T.", "Flo N."] }
  - { source: recorded, table: "top", column: "paper", value: ["Di S.", "Ed W.", "Ada L.", "Bo K.", "Cy T.", "Flo N."] }
  - { source: recorded, table: "top", column: "eig_ver", value: ["Di S.", "Ed W.", "Ada L.", "Bo K.", "Cy T.", "Flo N."] }
  - { source: recorded, table: "top", column: "eig_cen", value: ["Ed W.", "Bo K.", "Ada L.", "Di S.", "Flo N.", "Cy T."] }
  - { source: recorded, table: "top", column: "agg_eig", value: ["Di S.", "Ed W.", "Ada L.", "Bo K.", "Cy T.", "Flo N."] }
  - { source: recorded, table: "top", column: "agg_deg", value: ["Bo K.", "Ed W.", "Flo N.", "Ada L.", "Cy T.", "Di S."] }
  - { source: recorded, table: "top", column: "local_het", value: ["Ed W.", "Bo K.", "Ada L.", "Di S.", "Flo N.", "Cy T."] }
  - { source: recorded, table: "top", column: "global_het", value: ["Ed W.", "Di S.", "Ada L.", "Flo N.", "Bo K.", "Cy T."] }
  - { source: recorded, table: "top", column: "multirank", value: ["Di S.", "Ed W.", "Ada L.", "Bo K.", "Cy T.", "Flo N."] }
  - { source: recorded, table: "top-layers", column: "rank", value: ["1", "2", "3"] }
  - { source: recorded, table: "top-layers", column: "f", value: ["lunch", "work", "chess"] }
  - { source: recorded, table: "top-layers", column: "paper", value: ["lunch", "work", "chess"] }
  - { source: recorded, table: "top-layers", column: "multirank", value: ["lunch", "work", "chess"] }
  - { source: recorded, table: "correlation", column: "measure", value: ["f", "paper", "eig_ver", "eig_cen", "agg_eig", "agg_deg", "local_het", "global_het", "multirank"] }
  - { source: recorded, table: "correlation", column: "f", value: [1.0, 1.0, 1.0, 0.3333333333333333, 1.0, -0.13801311186847084, 0.3333333333333333, 0.6, 1.0], relative: 1.0e-6 }
  - { source: recorded, table: "correlation", column: "paper", value: [1.0, 1.0, 1.0, 0.3333333333333333, 1.0, -0.13801311186847084, 0.3333333333333333, 0.6, 1.0], relative: 1.0e-6 }
  - { source: recorded, table: "correlation", column: "eig_ver", value: [1.0, 1.0, 1.0, 0.3333333333333333, 1.0, -0.13801311186847084, 0.3333333333333333, 0.6, 1.0], relative: 1.0e-6 }
  - { source: recorded, table: "correlation", column: "eig_cen", value: [0.3333333333333333, 0.3333333333333333, 0.3333333333333333, 1.0, 0.3333333333333333, 0.5520524474738834, 1.0, 0.4666666666666667, 0.3333333333333333], relative: 1.0e-6 }
  - { source: recorded, table: "correlation", column: "agg_eig", value: [1.0, 1.0, 1.0, 0.3333333333333333, 1.0, -0.13801311186847084, 0.3333333333333333, 0.6, 1.0], relative: 1.0e-6 }
  - { source: recorded, table: "correlation", column: "agg_deg", value: [-0.13801311186847084, -0.13801311186847084, -0.13801311186847084, 0.5520524474738834, -0.13801311186847084, 1.0, 0.5520524474738834, 0.0, -0.13801311186847084], relative: 1.0e-6 }
  - { source: recorded, table: "correlation", column: "local_het", value: [0.3333333333333333, 0.3333333333333333, 0.3333333333333333, 1.0, 0.3333333333333333, 0.5520524474738834, 1.0, 0.4666666666666667, 0.3333333333333333], relative: 1.0e-6 }
  - { source: recorded, table: "correlation", column: "global_het", value: [0.6, 0.6, 0.6, 0.4666666666666667, 0.6, 0.0, 0.4666666666666667, 1.0, 0.6], relative: 1.0e-6 }
  - { source: recorded, table: "correlation", column: "multirank", value: [1.0, 1.0, 1.0, 0.3333333333333333, 1.0, -0.13801311186847084, 0.3333333333333333, 0.6, 1.0], relative: 1.0e-6 }
  - { source: recorded, table: "nodes", column: "id", value: ["Di", "Ed", "Ada", "Bo", "Cy"] }
  - { source: recorded, table: "nodes", column: "f", value: [0.2326405088779689, 0.20989199807752862, 0.18141883593347927, 0.1392278276908638, 0.134874338905321], relative: 1.0e-6 }
  - { source: recorded, table: "nodes", column: "f rank", value: ["1", "2", "3", "4", "5"] }
  - { source: recorded, table: "nodes", column: "paper", value: [0.23264050886891505, 0.20989199806613207, 0.1814188359352474, 0.139227827702626, 0.134874338915761], relative: 1.0e-6 }
  - { source: recorded, table: "nodes", column: "paper rank", value: ["1", "2", "3", "4", "5"] }
  - { source: recorded, table: "nodes", column: "eig_ver", value: [1.838069796984768, 1.5895974414220337, 1.3119210336069473, 0.839213047143097, 0.6863601138624862], relative: 1.0e-6 }
  - { source: recorded, table: "nodes", column: "eig_ver rank", value: ["1", "2", "3", "4", "5"] }
  - { source: recorded, table: "nodes", column: "eig_cen", value: [0.8824812138268078, 1.2889876963322888, 0.882617386188352, 0.8974542917324028, 0.49540182716246545], relative: 1.0e-6 }
  - { source: recorded, table: "nodes", column: "eig_cen rank", value: ["4", "1", "3", "2", "6"] }
  - { source: recorded, table: "nodes", column: "agg_eig", value: [0.5402565786539925, 0.4712326692148866, 0.4205799442419116, 0.36563965918992963, 0.3292342851960429], relative: 1.0e-6 }
  - { source: recorded, table: "nodes", column: "agg_eig rank", value: ["1", "2", "3", "4", "5"] }
  - { source: recorded, table: "nodes", column: "agg_deg", value: [9.0, 11.5, 10.0, 13.0, 9.0], relative: 1.0e-6 }
  - { source: recorded, table: "nodes", column: "agg_deg rank", value: ["6", "2", "4", "1", "5"] }
  - { source: recorded, table: "nodes", column: "local_het", value: [0.8824812138268078, 1.2889876963322888, 0.882617386188352, 0.8974542917324028, 0.49540182716246545], relative: 1.0e-6 }
  - { source: recorded, table: "nodes", column: "local_het rank", value: ["4", "1", "3", "2", "6"] }
  - { source: recorded, table: "nodes", column: "global_het", value: [0.889026726091667, 0.9223384340982089, 0.5212377280640677, 0.21437228519558896, 0.12266771738646093], relative: 1.0e-6 }
  - { source: recorded, table: "nodes", column: "global_het rank", value: ["2", "1", "3", "5", "6"] }
  - { source: recorded, table: "nodes", column: "multirank", value: [0.22410369257523444, 0.1907063941463146, 0.17667791613614306, 0.17266530562025534, 0.1337397757016332], relative: 1.0e-6 }
  - { source: recorded, table: "nodes", column: "multirank rank", value: ["1", "2", "3", "4", "5"] }
  - { source: recorded, table: "layers", column: "id", value: ["lunch", "work", "chess"] }
  - { source: recorded, table: "layers", column: "f", value: [0.6051697114701985, 0.24598489531841092, 0.14884539321139062], relative: 1.0e-6 }
  - { source: recorded, table: "layers", column: "f rank", value: ["1", "2", "3"] }
  - { source: recorded, table: "layers", column: "paper", value: [0.6051697114572236, 0.24598489533353332, 0.1488453932092431], relative: 1.0e-6 }
  - { source: recorded, table: "layers", column: "paper rank", value: ["1", "2", "3"] }
  - { source: recorded, table: "layers", column: "multirank", value: [0.36891627468139054, 0.33122470393749825, 0.2998590213811112], relative: 1.0e-6 }
  - { source: recorded, table: "layers", column: "multirank rank", value: ["1", "2", "3"] }
  - { source: recorded, table: "network", column: "fact", value: ["nodes", "layers", "edges", "directed", "isolated_nodes", "connected", "empty_layers", "disconnected_layers"] }
  - { source: recorded, table: "network", column: "value", value: ["6", "3", "8", "no", "0", "yes", "0", "3"] }
