# yaml-language-server: $schema=schema.json
version: 1
title: A law firm's hubs and authorities under noise
description: The two rankings of directed f and MultiRank's one, compared and tried against dropped edges.
dataset: lazega
measures:
  - { kind: f, tol: 1.0e-11 }
  - { kind: multirank }
analyses:
  - { kind: scatter }
  - { kind: isim }
  - { kind: noise, drop: 0.1, trials: 100, seed: 1 }
expect:
  - { group: independent values, source: "dense computation", table: nodes, row: 28, column: f.hubs, value: 0.019760812, decimals: 9 }
  - { group: independent values, source: "dense computation", table: nodes, row: 26, column: f.authorities, value: 0.023668707, decimals: 9 }
  - { group: independent values, source: "dense computation", table: layers, row: 2, column: f, value: 0.358051674, decimals: 9 }
  - { group: independent values, source: "dense computation", table: nodes, row: 26, column: multirank, value: 0.035141386, decimals: 9 }
  - { group: independent values, source: "dense computation", table: layers, row: 2, column: multirank, value: 0.379047736, decimals: 9 }
