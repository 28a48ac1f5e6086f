# yaml-language-server: $schema=schema.json
version: 1
title: London as the DLR's prior rises
description: The ranking of the stations when the DLR's prior goes from 1 to 8, and the other layers keep 1.
dataset: { name: london, weighted: false }
ranking_rows: 25
measures:
  - { kind: f }
  - { kind: f, name: f_priors, label: "f (priors 1, 2, 4)", layer_weights: { tube: 1, overground: 2, dlr: 4 } }
analyses:
  - { kind: top }
  - { kind: sweep, measure: f, parameter: layer_weights.dlr, values: [1, 1.5, 2, 2.5, 3, 4, 6, 8], iterations: false }
