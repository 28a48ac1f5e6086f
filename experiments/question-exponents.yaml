# yaml-language-server: $schema=schema.json
version: 1
title: Do the exponents matter?
description: How far EUair's top ten moves from that of α = 2.1, β = 2, and what the solver pays, over the plane.
dataset: { name: euair, labels: false }
ranking_rows: 25
measures: [f]
analyses:
  - { kind: exponents, alpha_range: [1, 6], beta_range: [0.25, 6.25], steps: 30 }
exhibits:
  - heading: Do the exponents matter?
    part: Further questions
    order: 33
    text: >-
      They reorder the top ten, and the solver pays most near the edge of the region where the solution is unique.
    views: [{ show: [exponents] }]
