# yaml-language-server: $schema=schema.json
version: 1
title: Does it hold elsewhere?
description: The paper's comparison on the other public sets, undirected and unweighted as the paper has its own.
dataset: { name: [aarhus, auger, lazega, fao, arabidopsis], weighted: false, symmetrize: max, labels: false }
ranking_rows: 25
measures: [f, eig_ver, eig_cen, agg_eig, agg_deg]
analyses:
  - { kind: correlation, name: pearson }
  - { kind: correlation, name: kendall, method: kendall }
  - { kind: top }
  - { kind: scatter }
  - { kind: isim }
exhibits:
  - heading: Does it hold elsewhere?
    part: Further questions
    order: 31
    text: >-
      How far f differs from versatility depends on the network: Kendall's τ is {grid-kendall | fao, f | eig_ver | 2} on
      the trade in food, and {grid-kendall | arabidopsis, f | eig_ver | 2} on the genes of Arabidopsis.
    views: [{ show: [] }, { label: Every pair on every set, show: [grid-kendall] }]
