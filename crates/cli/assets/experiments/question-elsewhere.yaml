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
