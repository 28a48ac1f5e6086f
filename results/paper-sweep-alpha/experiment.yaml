# yaml-language-server: $schema=schema.json
version: 1
title: "The paper: the α sweep"
description: >-
  Figure 5 as the paper describes it: the exponent of the node equation varies, and β = 2.
dataset: { name: euair, weighted: false, labels: false }
ranking_rows: 25
measures:
  - { kind: f, alpha: 2.1, beta: 2, iteration: gauss_seidel, start: layer_totals, tol: 1.0e-6 }
analyses:
  - { kind: sweep, parameter: alpha, values: [2.1, 2.5, 2.7, 3, 4, 5, 10] }
exhibits:
  - heading: Figure 5, as stated. Varying the exponent of the nodes
    part: The paper's tables and figures
    order: 7.5
    text: >-
      Here the iterations fall from {sweep | 2.1 | iterations} to {sweep | 10.0 | iterations}.
    views: [{ show: [] }, { label: As stated, show: [sweep-ranks, sweep-iterations] }]
expect:
  - { group: independent values, source: "dense computation", table: sweep, column: iterations, value: [22, 18, 16, 15, 12, 10, 8] }
