# Six strategies on one network:  cairn lab examples/compare.yaml --out results
network: regional.network.yaml
workload:
  zipf: {objects: 10000, alpha: 0.8}
  warmup: 30000
  requests: 30000
  rate: 100
strategies:
  - lce
  - lcd
  - edge
  - cl4m
  - probcache
  - {name: hash-routing, scheme: symmetric}
