# Steady demand on a tree, with a far origin.
network: {generate: random-tree, routers: 30, seed: 21, cache: 1200, origins: 1, origin-delay: 40ms}
workload:
  zipf: {objects: 20000, alpha: 0.9}
  warmup: 150000
  requests: 50000
  rate: 200
  seed: 11
strategies:
  - lce
  - lcd
  - cl4m
  - probcache-plus
  - {name: hash-routing, scheme: symmetric, label: hr-symmetric}
  - {name: hash-routing, scheme: multicast, label: hr-multicast}
  - nearest-replica
  - asymp-opt
  - greedy
  - cooperative-allocation
  - dicc
  - adaptive
