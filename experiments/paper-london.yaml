# yaml-language-server: $schema=schema.json
version: 1
title: "The paper: London transport"
description: >-
  Tables 3 and 4, and Figures 6 and 7. Whatever involves C_f is made twice:
  with the settings that the paper states, and with those that its code ran.
# The paper numbers the stations from 1, and the file from 0.
dataset: { name: london, weighted: false, labels: false, renumber: true }
measures:
  # What the paper states: its exponents, and the iteration of its convergence theorem.
  - { kind: f, name: f_stated, label: f (as stated), alpha: 2.1, beta: 2, iteration: jacobi, tol: 1.0e-6 }
  # What the authors' code ran: the exponents swapped, and Gauss-Seidel from the layers' total weights.
  - { kind: f, name: f_run, label: f (as run), alpha: 2, beta: 2.1, iteration: gauss_seidel, start: layer_totals, tol: 1.0e-6 }
  - { kind: eig_ver }
  - { kind: eig_cen }
  - { kind: agg_eig }
  - { kind: agg_deg }
analyses:
  - { kind: correlation, name: pearson-stated, label: "As stated (α = 2.1, β = 2)", measures: [f_stated, eig_ver, eig_cen, agg_eig, agg_deg] }
  - { kind: correlation, name: pearson-run, label: "As run (α = 2, β = 2.1)", measures: [f_run, eig_ver, eig_cen, agg_eig, agg_deg] }
  - { kind: top, name: top-stated, label: "As stated (α = 2.1, β = 2)", measures: [f_stated, eig_ver, eig_cen, agg_eig, agg_deg] }
  - { kind: top, name: top-run, label: "As run (α = 2, β = 2.1)", measures: [f_run, eig_ver, eig_cen, agg_eig, agg_deg] }
  - { kind: scatter, name: scatter-stated, label: "As stated (α = 2.1, β = 2)", measures: [f_stated, eig_ver, eig_cen, agg_eig, agg_deg] }
  - { kind: scatter, name: scatter-run, label: "As run (α = 2, β = 2.1)", measures: [f_run, eig_ver, eig_cen, agg_eig, agg_deg] }
  - { kind: isim, name: isim-stated, label: "As stated (α = 2.1, β = 2)", measures: [f_stated, eig_ver, eig_cen, agg_eig, agg_deg] }
  - { kind: isim, name: isim-run, label: "As run (α = 2, β = 2.1)", measures: [f_run, eig_ver, eig_cen, agg_eig, agg_deg] }
exhibits:
  - heading: Figure 6. The scores on London, pair by pair
    part: The paper's tables and figures
    order: 8
    views:
      - { label: As run, show: [scatter-run] }
      - { label: As stated, show: [scatter-stated] }
  - heading: Table 3. Correlations on London
    part: The paper's tables and figures
    order: 9
    beside: Table 3
    symmetric: true
    views:
      - { label: As run, show: [pearson-run] }
      - label: As stated
        show: [pearson-stated]
        text: >-
          Those of f differ because the authors' code ran with the exponents swapped.
  - heading: Figure 7. Intersection similarity on London
    part: The paper's tables and figures
    order: 10
    views:
      - { label: As run, show: [isim-run] }
      - { label: As stated, show: [isim-stated] }
  - heading: Table 4. The top ten of London
    part: The paper's tables and figures
    order: 11
    beside: Table 4
    transpose: true
    views:
      - { label: As run, show: [top-run] }
      - { label: As stated, show: [top-stated] }
expect:
  - { group: paper correlations, source: "Table 3", table: pearson-run, row: f_run, column: eig_ver, value: 0.55, decimals: 2 }
  - { group: paper correlations, source: "Table 3", table: pearson-run, row: f_run, column: eig_cen, value: 0.20, decimals: 2 }
  - { group: paper correlations, source: "Table 3", table: pearson-run, row: f_run, column: agg_eig, value: 0.10, decimals: 2 }
  - { group: paper correlations, source: "Table 3", table: pearson-run, row: f_run, column: agg_deg, value: 0.60, decimals: 2 }
  - { group: paper correlations, source: "Table 3", table: pearson-run, row: eig_ver, column: eig_cen, value: 0.53, decimals: 2 }
  - group: paper correlations
    source: "Table 3"
    table: pearson-run
    row: eig_ver
    column: agg_eig
    value: -0.06
    decimals: 2
    known: { reason: "It is -0.0548, which rounds to -0.05. No setting changes it.", value: -0.0548, decimals: 4 }
  - { group: paper correlations, source: "Table 3", table: pearson-run, row: eig_ver, column: agg_deg, value: 0.44, decimals: 2 }
  - { group: paper correlations, source: "Table 3", table: pearson-run, row: eig_cen, column: agg_eig, value: 0.44, decimals: 2 }
  - { group: paper correlations, source: "Table 3", table: pearson-run, row: eig_cen, column: agg_deg, value: 0.48, decimals: 2 }
  - { group: paper correlations, source: "Table 3", table: pearson-run, row: agg_eig, column: agg_deg, value: 0.31, decimals: 2 }
  - { group: paper top tens, source: "Table 4", table: top-run, column: f_run, value: [69, 68, 28, 181, 182, 35, 46, 29, 214, 9] }
  - { group: paper top tens, source: "Table 4", table: top-run, column: eig_ver, value: [69, 68, 214, 29, 215, 207, 28, 282, 121, 181] }
  - { group: paper top tens, source: "Table 4", table: top-run, column: eig_cen, value: [4, 13, 291, 325, 69, 68, 214, 339, 261, 225] }
  - { group: paper top tens, source: "Table 4", table: top-run, column: agg_eig, value: [4, 225, 226, 259, 306, 305, 260, 264, 339, 3] }
  - { group: paper top tens, source: "Table 4", table: top-run, column: agg_deg, value: [4, 28, 182, 220, 2, 35, 46, 50, 68, 69] }
  - { group: paper iteration counts, source: "Section 5, London", table: measures, row: f_run, column: layers_converged_at, value: 23 }
  - { group: paper iteration counts, source: "Section 5, London", table: measures, row: f_run, column: iterations, value: 24 }
  - { group: paper text and figures, source: "Section 5, London", table: network, row: nodes, column: value, value: 369 }
  - { group: paper text and figures, source: "Section 5, London", table: network, row: layers, column: value, value: 3 }
  - { group: paper text and figures, source: "Section 5, London", table: network, row: isolated_nodes, column: value, value: 0 }
  - { group: paper text and figures, source: "Section 5, London", table: network, row: empty_layers, column: value, value: 0 }
  - { group: paper text and figures, source: "Section 5, London", table: network, row: disconnected_layers, column: value, value: 3 }
  - { group: paper text and figures, source: "Section 5, London", table: network, row: connected, column: value, value: true }
  # The paper does not print these.
  - { group: independent values, source: "dense computation", table: pearson-stated, row: f_stated, column: eig_ver, value: 0.5285, decimals: 4 }
  - { group: independent values, source: "dense computation", table: pearson-stated, row: f_stated, column: eig_cen, value: 0.1859, decimals: 4 }
  - { group: independent values, source: "dense computation", table: pearson-stated, row: f_stated, column: agg_eig, value: 0.1002, decimals: 4 }
  - { group: independent values, source: "dense computation", table: pearson-stated, row: f_stated, column: agg_deg, value: 0.5902, decimals: 4 }
  - { group: independent values, source: "dense computation", table: pearson-run, row: f_run, column: eig_ver, value: 0.5478, decimals: 4 }
  - { group: independent values, source: "dense computation", table: pearson-run, row: f_run, column: eig_cen, value: 0.2029, decimals: 4 }
  - { group: independent values, source: "dense computation", table: pearson-run, row: f_run, column: agg_eig, value: 0.1019, decimals: 4 }
  - { group: independent values, source: "dense computation", table: pearson-run, row: f_run, column: agg_deg, value: 0.6028, decimals: 4 }
  - { group: independent values, source: "dense computation", table: top-stated, column: f_stated, value: [69, 68, 28, 181, 182, 35, 46, 29, 214, 9] }
  - { group: independent values, source: "dense computation", table: measures, row: f_stated, column: iterations, value: 34 }
