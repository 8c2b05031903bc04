# A new most popular object every 20 requests.
network: {generate: random-tree, routers: 20, seed: 24, cache: 1200, origins: 2, origin-placement: random, origin-delay: 30ms}
workload:
  zipf: {objects: 50000, alpha: 0.9, drift: 0.05}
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
