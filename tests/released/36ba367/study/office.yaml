# Written by plexrank compare, which replaces it only while it is unedited: b5c63a48
version: 1
title: "Centralities of office.csv"
dataset: { path: "../office.csv" }
measures:
  - { kind: f, alpha: 2.1, beta: 2 }
  - { kind: eig_ver }
  - { kind: eig_cen }
  - { kind: agg_eig }
  - { kind: agg_deg }
  # - { kind: multirank }
analyses:
  - { kind: top, k: 10 }
  - { kind: correlation, method: pearson }
  - { kind: correlation, name: kendall, method: kendall }
  - { kind: scatter }
  - { kind: isim }
  - { kind: sweep, parameter: alpha, values: [2.1, 2.5, 2.7, 3, 4, 5, 10] }
  - { kind: shares }
  # - { kind: noise, drop: 0.1 }
  # - { kind: leave_out }
  # - { kind: exponents }
