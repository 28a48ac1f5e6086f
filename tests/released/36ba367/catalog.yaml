version: 1
datasets:
  club:
    title: A club
    citation: Made for this test.
    terms: MIT OR Apache-2.0.
    directed: true
    files:
      - { name: club.csv, sha256: 0066bb29495b2f28446b48def00ce6aaaae01149cb751bb9734a44c7a7ed0fc3, urls: [] }
