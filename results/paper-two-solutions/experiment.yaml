# yaml-language-server: $schema=schema.json
version: 1
title: "The paper: two solutions at α = β = 1"
description: >-
  The first tensor is the example as printed, A_ijl = B_ijl/25, and neither pair solves its equations. The second is
  A_ijl = B_jli/25, for which both do.
# Rows are [l, i, j, A_ijl].
dataset:
  - directed: true
    edges:
      - [1, 1, 1, 0.24] # B111 = 6
      - [1, 1, 2, 1.1371428571428572] # B121 = 199/7
      - [1, 2, 1, 0.09142857142857143] # B211 = 16/7
      - [1, 2, 2, 0.44] # B221 = 11
      - [2, 1, 1, 0.3485714285714286] # B112 = 61/7
      - [2, 1, 2, 0.24] # B122 = 6
      - [2, 2, 1, 1.16] # B212 = 29
      - [2, 2, 2, 0.09142857142857143] # B222 = 16/7
  - directed: true
    edges:
      - [1, 1, 1, 0.24] # B111 = 6
      - [1, 1, 2, 0.09142857142857143] # B211 = 16/7
      - [1, 2, 1, 0.3485714285714286] # B112 = 61/7
      - [1, 2, 2, 1.16] # B212 = 29
      - [2, 1, 1, 1.1371428571428572] # B121 = 199/7
      - [2, 1, 2, 0.44] # B221 = 11
      - [2, 2, 1, 0.24] # B122 = 6
      - [2, 2, 2, 0.09142857142857143] # B222 = 16/7
measures: [agg_deg]
analyses:
  - kind: solutions
    alpha: 1
    beta: 1
    candidates:
      - { nodes: [2, 1], layers: [1, 2] }
      - { nodes: [1, 3], layers: [3, 1] }
exhibits:
  - heading: Example 4.2. Two solutions outside the theorem
    part: The paper's examples and theorem
    order: 20
    text: >-
      As printed, in the first two rows, neither pair solves the equations. With the tensor's indices in another order,
      both do.
    views: [{ show: [grid-solutions] }]
expect:
  - group: paper text and figures
    source: Example 4.2
    run: dataset=1
    table: solutions
    column: solves
    value: [true, true]
    known: { reason: "The indices are printed in another order. With A_ijl = B_jli/25 both pairs are solutions.", value: [false, false] }
  - { group: independent values, source: "dense computation", table: solutions, column: solves, value: [true, true], run: dataset=2 }
  - { group: independent values, source: "dense computation", table: solutions, column: mu, value: [1, 1], decimals: 12, run: dataset=2 }
  - { group: independent values, source: "dense computation", table: solutions, column: lambda, value: [1, 1], decimals: 12, run: dataset=2 }
