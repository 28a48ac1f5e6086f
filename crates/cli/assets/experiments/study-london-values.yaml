# yaml-language-server: $schema=schema.json
version: 1
title: London against an independent computation
description: Fully converged scores, without and with layer priors. The ids are those of the file, from 0.
dataset: { name: london, weighted: false, labels: false }
measures:
  - { kind: f, tol: 1.0e-11 }
  - { kind: f, name: f_priors, tol: 1.0e-11, layer_weights: { 1: 1, 2: 2, 3: 4 } }
expect:
  - { group: independent values, source: "dense computation", table: nodes, row: 68, column: f, value: 0.006445179, decimals: 9 }
  - { group: independent values, source: "dense computation", table: nodes, row: 67, column: f, value: 0.006439187, decimals: 9 }
  - { group: independent values, source: "dense computation", table: layers, row: 1, column: f, value: 0.720822000, decimals: 9 }
  - { group: independent values, source: "dense computation", table: layers, row: 3, column: f_priors, value: 0.684864930, decimals: 9 }
  - { group: independent values, source: "dense computation", table: nodes, row: 12, column: f_priors, value: 0.010202579, decimals: 9 }
