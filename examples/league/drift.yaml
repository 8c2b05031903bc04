# A new most popular object every 200 requests.
network: {generate: scale-free, routers: 25, degree: 2, seed: 23, cache: 1250, origins: 2, origin-placement: random, origin-delay: 25ms}
workload:
  zipf: {objects: 20000, alpha: 0.8, drift: 0.005}
  consumers: [r14, r15, r16, r17, r18, r19, r20, r21, r22, r23, r24]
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
