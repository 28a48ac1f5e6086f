# yaml-language-server: $schema=schema.json
version: 1
title: @TITLE@

# A name from `plexrank data list`, or a path from this file, such as ../my-network.csv. To set how it is read, use a
# map: { path: ../my-network.csv, directed: true }.
dataset: @DATASET@

# A list in place of a value is a grid: alpha: [2.1, 3, 5] runs three times.
measures:
  - { kind: f, alpha: 2.1, beta: 2 }
  - { kind: agg_deg }
  # - { kind: f, name: f_steep, alpha: 5 }
  # - { kind: eig_ver }  # and eig_cen, agg_eig, local_het, global_het, multirank

analyses:
  - { kind: top, k: 10 }
  - { kind: correlation, method: spearman }
  - { kind: scatter }
  - { kind: isim }
  - { kind: shares }  # Why is this node high?
  # - { kind: noise, drop: 0.1 }  # Would it survive noisy data?
  # - { kind: leave_out }
  # - { kind: exponents }  # Do the exponents matter?

# `plexrank check --record` pins today's results below, and `plexrank check` then fails when one moves.
