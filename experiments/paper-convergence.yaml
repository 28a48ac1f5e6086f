# yaml-language-server: $schema=schema.json
version: 1
title: "The paper: the convergence theorem"
description: The true error of each iterate on EUair, under the a priori bound.
dataset: { name: euair, weighted: false, labels: false }
ranking_rows: 40
measures:
  - { kind: f, name: f_paper, alpha: 2.1, beta: 2, iteration: jacobi, tol: 1.0e-6 }
  - { kind: f, alpha: 2.1, beta: 2, tol: 1.0e-11 }
analyses:
  - { kind: convergence, measure: f_paper, iterations: 60 }
exhibits:
  - heading: Theorem 4.4. Convergence
    part: The paper's examples and theorem
    order: 21
    text: >-
      The bound holds on EUair, and is far from tight: it allows {convergence | a_priori_iterations | value | 0}
      iterations where {measures | f_paper | iterations} are enough.
    views: [{ show: [convergence-error] }]
expect:
  - { group: paper text and figures, source: "Theorem 4.4", table: convergence, row: error_under_bound, column: value, value: true }
  - { group: independent values, source: "dense computation", table: convergence, row: a_priori_iterations, column: value, value: 589 }
  - { group: independent values, source: "dense computation", table: nodes, row: 50, column: f, value: 0.009143854, decimals: 9 }
  - { group: independent values, source: "dense computation", table: nodes, row: 12, column: f, value: 0.009053003, decimals: 9 }
  - { group: independent values, source: "dense computation", table: layers, row: 2, column: f, value: 0.076275686, decimals: 9 }
