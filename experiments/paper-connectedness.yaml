# yaml-language-server: $schema=schema.json
version: 1
title: "The paper: three kinds of connectedness"
description: Figure 1, and which measure is well defined on each of its multiplexes.
dataset: [connected-layers, connected-aggregate, disjoint-edges]
measures: [f, eig_ver, eig_cen, agg_eig, local_het, global_het]
analyses: [connectedness]
exhibits:
  - heading: Figure 1. Three kinds of connectedness
    part: The paper's tables and figures
    order: 1
    text: >-
      Every layer is connected; then only their aggregate; then neither. f alone is well defined on all three.
    views:
      - show:
          - dataset=connected-layers/connectedness-layers
          - dataset=connected-aggregate/connectedness-layers
          - dataset=disjoint-edges/connectedness-layers
      - { label: Which measure is well defined on each, show: [grid-connectedness] }
expect:
  - { group: paper text and figures, source: "Figure 1", table: connectedness, column: well_defined, value: [true, true, true, true, true, true], run: dataset=connected-layers }
  - { group: paper text and figures, source: "Figure 1", table: connectedness, column: well_defined, value: [true, true, false, true, true, true], run: dataset=connected-aggregate }
  - { group: paper text and figures, source: "Figure 1", table: connectedness, column: well_defined, value: [true, false, false, false, false, false], run: dataset=disjoint-edges }
