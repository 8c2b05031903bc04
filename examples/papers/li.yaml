# Li et al. 2012, section 5.3: 200 routers, each with room for 0.04% of 100,000 objects.
# Links take 1 ms and the origin is 11 ms from the average consumer, so latency stands for hops.
network: {generate: random-tree, routers: 200, seed: 1, delay: 1ms, cache: 8000, origins-at: [r0], origin-delay: 6ms}
workload:
  zipf: {objects: 100000, alpha: 0.9}
  warmup: 600000
  requests: 200000
  rate: 2000
strategies:
  - lce
  - lcprob
  - {name: bernoulli, p: 0.1, label: lcunip}
  - top-down
  - asymp-opt
