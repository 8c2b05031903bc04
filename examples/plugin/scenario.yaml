network: network.yaml
workload:
  zipf: {objects: 5000, alpha: 0.8}
  consumers: [edge]
  warmup: 5000
  requests: 20000
strategies:
  - lce
  - second-chance
  - {name: second-chance, memory: 50, label: short-memory}
