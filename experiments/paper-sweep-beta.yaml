# yaml-language-server: $schema=schema.json
version: 1
title: "The paper: the β sweep"
description: >-
  The sweep that the paper mentions and omits: the exponent of the layer equation varies, and α = 2. Because it swaps
  the exponents, the authors' script for Figure 5 runs this one.
dataset: { name: euair, weighted: false, labels: false }
ranking_rows: 25
measures:
  - { kind: f, beta: 2.1, alpha: 2, iteration: gauss_seidel, start: layer_totals, tol: 1.0e-6 }
analyses:
  - { kind: sweep, parameter: beta, values: [2.1, 2.5, 2.7, 3, 4, 5, 10] }
exhibits:
  - heading: Figure 5. Varying the exponent, as run
    part: The paper's tables and figures
    order: 7
    text: >-
      By the swap, the authors' script varies the exponent of the layers. Over its range the iterations fall from {sweep
      | 2.1 | iterations} to {sweep | 10.0 | iterations}. The panel of running times differs on every run, and is
      sweep-timing.svg in the same folder.
    views: [{ show: [sweep-ranks, sweep-iterations] }]
expect:
  - { group: independent values, source: "dense computation", table: sweep, column: iterations, value: [22, 20, 19, 18, 16, 15, 13] }
