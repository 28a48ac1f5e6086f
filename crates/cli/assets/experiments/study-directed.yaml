# yaml-language-server: $schema=schema.json
version: 1
title: Hubs and authorities
description: >-
  Directed f on advice, trade and gene regulation, beside out- and in-degree and MultiRank. The FAO file is a subset in
  which only the first countries of the alphabet import, so its authorities say nothing of world trade.
dataset: [lazega, fao, arabidopsis]
ranking_rows: 25
measures:
  - { kind: f, tol: 1.0e-10 }
  - { kind: agg_deg }
  - { kind: multirank }
analyses:
  - { kind: top }
  - { kind: correlation, method: spearman }
  - { kind: shares, k: 5 }
