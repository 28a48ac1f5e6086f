version: 1
dataset: { path: office.csv, node_labels: places.csv }
measures: [f, agg_deg]
analyses:
  - { kind: scatter, log: true }
  - { kind: isim, reference: agg_deg }
  - { kind: map, k: 3, others: false, decimals: 1 }
  - { kind: sweep, parameter: beta, values: [2, 3], iterations: false }
  - { kind: noise, drop: 0.2, trials: 5, seed: 3, k: 3 }
  - { kind: leave_out, k: 3 }
  - { kind: exponents, steps: 2, alpha_range: [3, 5], beta_range: [2, 4] }
  - { kind: convergence, iterations: 3 }
  - connectedness
  - { kind: solutions, alpha: 1, beta: 1, candidates: [{ nodes: [1, 1, 1, 1, 1, 1], layers: [1, 1, 1] }] }
