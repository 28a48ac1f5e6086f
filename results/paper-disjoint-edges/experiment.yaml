# yaml-language-server: $schema=schema.json
version: 1
title: "The paper: two disjoint edges"
description: Versatility has two leading eigenvectors here, while f gives every node, and every layer, the same score.
dataset: disjoint-edges
measures: [f, eig_ver]
analyses: [connectedness]
exhibits:
  - heading: Two disjoint edges
    part: The paper's examples and theorem
    order: 22
    text: >-
      f gives each node {nodes | 1 | f | 2} and each layer {layers | 1 | f | 1}, while the leading eigenvalue of
      versatility, {measures | eig_ver | eigenvalue | 3}, has the multiplicity {measures | eig_ver | multiplicity}.
expect:
  - { group: paper text and figures, source: "An explanatory example", table: nodes, column: f, value: [0.25, 0.25, 0.25, 0.25], decimals: 12 }
  - { group: paper text and figures, source: "An explanatory example", table: layers, column: f, value: [0.5, 0.5], decimals: 12 }
  - { group: paper text and figures, source: "An explanatory example", table: measures, row: eig_ver, column: eigenvalue, value: 1.618, decimals: 3 }
  - { group: paper text and figures, source: "An explanatory example", table: measures, row: eig_ver, column: multiplicity, value: 2 }
