# yaml-language-server: $schema=schema.json
version: 1
title: Reference values on Aarhus
description: The best three nodes by each measure, pinned to values from definitions that agree with muxViz and MultiXrank.
dataset: { name: aarhus, labels: false }
measures:
  - pagerank_ver
  - { kind: pagerank_ver, name: pagerank_ordinal, coupling_pattern: ordinal }
  - { kind: pagerank_ver, name: pagerank_temporal, coupling_pattern: temporal }
  - katz_ver
  - hits_ver
  - eig_ver
  - { kind: eig_ver, name: eig_ordinal, coupling_pattern: ordinal }
  - { kind: rwr, seeds: [1] }
  - participation
  - coreness
analyses:
  - { kind: top, k: 3 }
  - layer_similarity
  - { kind: by_layer, measure: pagerank_ver }
expect:
  - { <<: &reference { source: reference values, group: reference values, table: nodes, decimals: 6 },
      row: 44, column: pagerank_ver, value: 0.025414 }
  - { <<: *reference, row: 51, column: pagerank_ver, value: 0.024108 }
  - { <<: *reference, row: 23, column: pagerank_ver, value: 0.023383 }
  - { <<: *reference, row: 44, column: pagerank_ordinal, value: 0.029566 }
  - { <<: *reference, row: 51, column: pagerank_ordinal, value: 0.027486 }
  - { <<: *reference, row: 23, column: pagerank_ordinal, value: 0.026762 }
  - { <<: *reference, row: 7, column: pagerank_temporal, value: 0.039120 }
  - { <<: *reference, row: 44, column: pagerank_temporal, value: 0.038270 }
  - { <<: *reference, row: 51, column: pagerank_temporal, value: 0.036089 }
  - { <<: *reference, row: 7, column: katz_ver, value: 0.032670 }
  - { <<: *reference, row: 44, column: katz_ver, value: 0.032225 }
  - { <<: *reference, row: 34, column: katz_ver, value: 0.031730 }
  - { <<: *reference, row: 7, column: hits_ver.hubs, value: 0.044979 }
  - { <<: *reference, row: 44, column: hits_ver.hubs, value: 0.042530 }
  - { <<: *reference, row: 34, column: hits_ver.hubs, value: 0.042003 }
  - { <<: *reference, row: 7, column: eig_ver, value: 0.560326 }
  - { <<: *reference, row: 44, column: eig_ver, value: 0.529812 }
  - { <<: *reference, row: 34, column: eig_ver, value: 0.523251 }
  - { <<: *reference, row: 7, column: eig_ordinal, value: 0.426627 }
  - { <<: *reference, row: 21, column: eig_ordinal, value: 0.315176 }
  - { <<: *reference, row: 44, column: eig_ordinal, value: 0.308984 }
  - { <<: *reference, row: 1, column: rwr, value: 0.986808 }
  - { <<: *reference, row: 2, column: rwr, value: 0.008852 }
  - { <<: *reference, row: 3, column: rwr, value: 0.003264 }
  - { <<: *reference, row: 46, column: participation, value: 0.959250 }
  - { <<: *reference, row: 23, column: participation, value: 0.946361 }
  - { <<: *reference, row: 33, column: participation, value: 0.944824 }
