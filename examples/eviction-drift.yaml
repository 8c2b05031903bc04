# The eviction policies in one store, where a new name comes to the top every 100 requests.
network: single.network.yaml
workload:
  zipf: {objects: 50000, alpha: 0.8, drift: 0.01}
  consumers: [r1]
  warmup: 100000
  requests: 100000
  pace: sequential
strategies:
  - {name: lce, eviction: lru, label: lru}
  - {name: lce, eviction: fifo, label: fifo}
  - {name: lce, eviction: random, label: random}
  - {name: lce, eviction: lfu, label: lfu}
  - {name: lce, eviction: s3-fifo, label: s3-fifo}
  - {name: lce, eviction: w-tinylfu, label: w-tinylfu}
  - {name: lce, eviction: 2-lru, label: 2-lru}
  - {name: lce, eviction: slru, label: slru}
  - {name: lce, eviction: gdsf, label: gdsf}
  - {name: lce, eviction: arc, label: arc}
  - {name: lce, eviction: sieve, label: sieve}
  - {name: lce, eviction: lru-mad, label: lru-mad}
