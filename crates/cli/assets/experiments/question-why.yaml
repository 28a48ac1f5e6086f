# yaml-language-server: $schema=schema.json
version: 1
title: Why is this node high?
description: Each layer's exact share in the scores of EUair's top airports.
dataset: { name: euair, labels: false }
ranking_rows: 25
measures: [f]
analyses:
  - { kind: shares, k: 10 }
exhibits:
  - heading: Why is this node high?
    part: Further questions
    order: 34
    text: >-
      A score splits exactly by layer: EUair's leader owes a share of {shares | f, 50, 50, 1, 2 | share | 2} to one
      airline.
    views: [{ show: [shares-bars] }]
