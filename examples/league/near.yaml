# Steady demand on a mesh with unequal caches, and origins close by.
network: {generate: scale-free, routers: 30, degree: 1, seed: 22, cache: 2400, cache-placement: degree, origins: 3, origin-placement: random, origin-delay: 3ms}
workload:
  zipf: {objects: 10000, alpha: 0.8}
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
