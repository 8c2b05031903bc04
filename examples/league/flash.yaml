# Flash crowds near their origin: a few objects draw most requests, and a new one leads every 10 seconds.
network: {generate: tree, routers: 40, degree: 3, cache: 800, origins-at: [r0], origin-delay: 6ms}
workload:
  zipf: {objects: 20000, alpha: 1.2, drift: 0.001}
  warmup: 150000
  requests: 50000
  rate: 100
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
