network:
  routers: {edge: {cache: 200}, core: {cache: 200}}
  links:
    - {between: [edge, core], delay: 5ms}
  origins:
    - {prefix: /video, at: core, delay: 30ms}
workload:
  zipf: {objects: 200, alpha: 0.8}
  consumers: [edge]
  fetch: segments
  object-size: 20kB
  payload: 1500
  rate: 5
  warmup: 100
  requests: 400
strategies:
  - lce
  - {name: my-prefetcher, ahead: 8}
  - {name: my-planner, period: 5s}
  - {name: lce, eviction: my-eviction, label: my-eviction}
  - {name: lce, forwarding: my-forwarding, label: my-forwarding}
