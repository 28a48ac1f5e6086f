# yaml-language-server: $schema=schema.json
version: 1
title: f beside MultiRank
description: The two measures that rank nodes and layers together, on EUair.
dataset: { name: euair, labels: false }
ranking_rows: 40
measures:
  - { kind: f }
  - { kind: multirank, label: MultiRank }
  - { kind: multirank, name: multirank_rare, label: "MultiRank (s −1, a 0)", s: -1, a: 0 }
analyses:
  - { kind: top }
  - { kind: correlation, name: kendall-nodes, method: kendall }
  - { kind: correlation, name: kendall-layers, method: kendall, of: layers }
  - { kind: scatter, name: scatter-nodes }
  - { kind: scatter, name: scatter-layers, of: layers }
  - { kind: noise, drop: 0.1, trials: 100, seed: 1 }
expect:
  - { group: independent values, source: "dense computation", table: nodes, row: 12, column: multirank, value: 0.033232944, decimals: 9 }
  - { group: independent values, source: "dense computation", table: layers, row: 2, column: multirank, value: 0.209539664, decimals: 9 }
  - { group: independent values, source: "dense computation", table: nodes, row: 15, column: multirank_rare, value: 0.020752254, decimals: 9 }
  - { group: independent values, source: "dense computation", table: layers, row: 11, column: multirank_rare, value: 0.048447798, decimals: 9 }
