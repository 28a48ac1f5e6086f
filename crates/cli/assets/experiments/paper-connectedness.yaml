# yaml-language-server: $schema=schema.json
version: 1
title: "The paper: three kinds of connectedness"
description: Figure fig:example_connectedness, and which measure is well defined on each of its multiplexes.
dataset: [connected-layers, connected-aggregate, disjoint-edges]
measures: [f, eig_ver, eig_cen, agg_eig, local_het, global_het]
analyses: [connectedness]
expect:
  - { group: paper text and figures, source: "fig:example_connectedness", table: connectedness, column: well_defined, value: [true, true, true, true, true, true], run: dataset=connected-layers }
  - { group: paper text and figures, source: "fig:example_connectedness", table: connectedness, column: well_defined, value: [true, true, false, true, true, true], run: dataset=connected-aggregate }
  - { group: paper text and figures, source: "fig:example_connectedness", table: connectedness, column: well_defined, value: [true, false, false, false, false, false], run: dataset=disjoint-edges }
