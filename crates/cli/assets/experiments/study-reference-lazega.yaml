# yaml-language-server: $schema=schema.json
version: 1
title: Reference values on Lazega, which is directed
description: The best three nodes by each measure, pinned to values from definitions that agree with muxViz and MultiXrank.
dataset: { name: lazega, labels: false }
measures:
  - pagerank_ver
  - { kind: pagerank_ver, name: pagerank_ordinal, coupling_pattern: ordinal }
  - { kind: pagerank_ver, name: pagerank_temporal, coupling_pattern: temporal }
  - katz_ver
  - hits_ver
  - eig_ver
  - { kind: eig_ver, name: eig_ordinal, coupling_pattern: ordinal }
  - { kind: rwr, seeds: [1] }
analyses:
  - { kind: top, k: 3 }
  - layer_similarity
  - { kind: by_layer, measure: pagerank_ver }
expect:
  - { <<: &reference { source: reference values, group: reference values, table: nodes, decimals: 6 },
      row: 26, column: pagerank_ver, value: 0.034059 }
  - { <<: *reference, row: 17, column: pagerank_ver, value: 0.028653 }
  - { <<: *reference, row: 24, column: pagerank_ver, value: 0.026693 }
  - { <<: *reference, row: 26, column: pagerank_ordinal, value: 0.033949 }
  - { <<: *reference, row: 17, column: pagerank_ordinal, value: 0.030282 }
  - { <<: *reference, row: 24, column: pagerank_ordinal, value: 0.026960 }
  - { <<: *reference, row: 26, column: pagerank_temporal, value: 0.033834 }
  - { <<: *reference, row: 17, column: pagerank_temporal, value: 0.028473 }
  - { <<: *reference, row: 22, column: pagerank_temporal, value: 0.027301 }
  - { <<: *reference, row: 12, column: katz_ver.hubs, value: 0.023246 }
  - { <<: *reference, row: 28, column: katz_ver.hubs, value: 0.023069 }
  - { <<: *reference, row: 19, column: katz_ver.hubs, value: 0.022938 }
  - { <<: *reference, row: 26, column: katz_ver.authorities, value: 0.032895 }
  - { <<: *reference, row: 13, column: katz_ver.authorities, value: 0.026385 }
  - { <<: *reference, row: 17, column: katz_ver.authorities, value: 0.025547 }
  - { <<: *reference, row: 26, column: hits_ver.hubs, value: 0.028065 }
  - { <<: *reference, row: 42, column: hits_ver.hubs, value: 0.027018 }
  - { <<: *reference, row: 12, column: hits_ver.hubs, value: 0.026111 }
  - { <<: *reference, row: 26, column: hits_ver.authorities, value: 0.038811 }
  - { <<: *reference, row: 13, column: hits_ver.authorities, value: 0.035497 }
  - { <<: *reference, row: 24, column: hits_ver.authorities, value: 0.031028 }
  - { <<: *reference, row: 26, column: eig_ver.hubs, value: 0.324416 }
  - { <<: *reference, row: 19, column: eig_ver.hubs, value: 0.315170 }
  - { <<: *reference, row: 12, column: eig_ver.hubs, value: 0.307274 }
  - { <<: *reference, row: 26, column: eig_ver.authorities, value: 0.447855 }
  - { <<: *reference, row: 13, column: eig_ver.authorities, value: 0.346059 }
  - { <<: *reference, row: 24, column: eig_ver.authorities, value: 0.332678 }
  - { <<: *reference, row: 26, column: eig_ordinal.hubs, value: 0.321324 }
  - { <<: *reference, row: 19, column: eig_ordinal.hubs, value: 0.309591 }
  - { <<: *reference, row: 28, column: eig_ordinal.hubs, value: 0.288603 }
  - { <<: *reference, row: 1, column: rwr, value: 0.876157 }
  - { <<: *reference, row: 17, column: rwr, value: 0.017358 }
  - { <<: *reference, row: 41, column: rwr, value: 0.011821 }
