# yaml-language-server: $schema=schema.json
version: 1
title: Why is this node high?
description: Each layer's exact share in the scores of EUair's top airports.
dataset: { name: euair, labels: false }
ranking_rows: 25
measures: [f]
analyses:
  - { kind: shares, k: 10 }
