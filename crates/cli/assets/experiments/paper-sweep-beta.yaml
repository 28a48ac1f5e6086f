# yaml-language-server: $schema=schema.json
version: 1
title: "The paper: the β sweep"
description: >-
  The sweep that the paper mentions and omits: the exponent of the layer equation varies, and α = 2. Because it swaps
  the exponents, the authors' script for fig:varya_EUair runs this one.
dataset: { name: euair, weighted: false, labels: false }
ranking_rows: 25
measures:
  - { kind: f, beta: 2.1, alpha: 2, iteration: gauss_seidel, start: layer_totals, tol: 1.0e-6 }
analyses:
  - { kind: sweep, parameter: beta, values: [2.1, 2.5, 2.7, 3, 4, 5, 10] }
expect:
  - { group: independent values, source: "dense computation", table: sweep, column: iterations, value: [22, 20, 19, 18, 16, 15, 13] }
