# yaml-language-server: $schema=schema.json
version: 1
title: Would it survive noisy data?
description: EUair's top ten by each measure, when edges are dropped at random and when each layer is left out.
dataset: { name: euair, labels: false }
ranking_rows: 25
measures: [f, eig_ver, eig_cen, agg_eig, agg_deg]
analyses:
  - { kind: noise, drop: 0.1, trials: 100, seed: 1 }
  - { kind: leave_out }
exhibits:
  - heading: Would it survive noisy data?
    part: Further questions
    order: 32
    text: >-
      Less well than plain degree: on EUair the top ten of f moves by a median isim of {noise | f | isim_median | 2},
      and that of degree by {noise | agg_deg | isim_median | 2}.
    views: [{ show: [noise-ranks] }]
