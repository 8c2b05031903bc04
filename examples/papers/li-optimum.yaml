# Li et al. 2012, section 5.2: TopDown and AsympOpt against the optimum, on a tree of 50 routers.
# Links take 1 ms and the origin is 11 ms from the average consumer, so latency stands for hops.
network: {generate: random-tree, routers: 50, seed: 1, delay: 1ms, cache: 500, origins-at: [r0], origin-delay: 7ms}
workload:
  zipf: {objects: 1000, alpha: 0.9}
  warmup: 200000
  requests: 100000
  rate: 200
strategies: [top-down, asymp-opt]
