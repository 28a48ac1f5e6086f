# yaml-language-server: $schema=schema.json
version: 1
title: "The paper: the α sweep"
description: >-
  Figure fig:varya_EUair as the paper describes it: the exponent of the node equation varies, and β = 2.
dataset: { name: euair, weighted: false, labels: false }
ranking_rows: 25
measures:
  - { kind: f, alpha: 2.1, beta: 2, iteration: gauss_seidel, start: layer_totals, tol: 1.0e-6 }
analyses:
  - { kind: sweep, parameter: alpha, values: [2.1, 2.5, 2.7, 3, 4, 5, 10] }
expect:
  - { group: independent values, source: "dense computation", table: sweep, column: iterations, value: [22, 18, 16, 15, 12, 10, 8] }
