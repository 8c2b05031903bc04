# Eviction policies against cache size on a generated tree, with confidence intervals over three seeds.
network: {generate: tree, routers: 15, origins-at: r0, origin-delay: 30ms, cache: 1500}
workload:
  zipf: {objects: 10000, alpha: 0.8, drift: 0.001}
  warmup: 10000
  requests: 10000
sweep:
  cache: [300, 1500, 7500]
  seed: [1, 2, 3]
strategies:
  - {name: lce, label: lru}
  - {name: lce, eviction: fifo, label: fifo}
  - {name: lce, eviction: s3-fifo, label: s3-fifo}
