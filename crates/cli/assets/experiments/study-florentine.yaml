# yaml-language-server: $schema=schema.json
version: 1
title: Florentine families
description: Every measure on a small network that needs no download.
dataset: florentine
measures: [f, eig_ver, eig_cen, agg_eig, agg_deg, multirank]
analyses:
  - { kind: drawing, k: 15 }
  - { kind: top, k: 5 }
  - { kind: correlation, method: spearman }
  - { kind: shares }
  - { kind: connectedness }
