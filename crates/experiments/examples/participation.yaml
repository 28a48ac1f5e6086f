version: 1
title: Families by the layers that they take part in
dataset: florentine
measures:
  - { kind: f }
  - { kind: participation, min_degree: 2 }
analyses:
  - { kind: correlation, method: kendall }
  - { kind: top, k: 5 }
expect:
  - { source: six marriages and five business ties, table: nodes, row: Medici, column: participation, value: 2 }
  - { source: one marriage and no business tie, table: nodes, row: Acciaiuoli, column: participation, value: 0 }
