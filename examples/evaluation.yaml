# A paper's evaluation: four strategies against cache size on an imported topology, over five seeds.
network: {file: europe.gml, origins: 2, origin-placement: random, origin-delay: 30ms, cache: 10%}
workload:
  zipf: {objects: 5000, alpha: 0.9}
  consumers: all
  rate: 20
  warmup: 10000
  requests: 5000
sweep:
  cache: [2%, 5%, 10%, 20%]
  seed: [1, 2, 3, 4, 5]
strategies: [lce, lcd, probcache, hash-routing]
