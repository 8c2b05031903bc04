# Banerjee et al. 2018, section 5: two custodians at the best linked routers, users at the leaves.
# A scale-free network of GARR's size stands in for it. For GARR itself, take Garr201201.graphml
# from the Internet Topology Zoo and put 'file: Garr201201.graphml' in place of the first three keys.
network:
  generate: scale-free
  routers: 61
  degree: 1
  delay: 2ms
  cache: 9150
  origins: 2
  origin-delay: 34ms
workload:
  zipf: {objects: 10000, alpha: 0.8}
  warmup: 400000
  requests: 100000
  rate: 200
strategies:
  - lce
  - lcd
  - cl4m
  - probcache
  - random-choice
  - greedy
  - {name: greedy, dynamic-share: 0.2, label: greedy-with-lru}
