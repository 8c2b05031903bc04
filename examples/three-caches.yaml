# The worked example of docs/planning.md.
network:
  routers: {west: {cache: 1}, east: {cache: 1}, core: {cache: 1}}
  links:
    - {between: [west, core], delay: 2ms}
    - {between: [east, core], delay: 2ms}
  origins:
    - {prefix: /o, at: core, delay: 30ms}
workload:
  zipf: {objects: 3, alpha: 1}
  consumers: [west, east]
  requests: 1000
strategies: [top-down, asymp-opt, greedy, cooperative-allocation, dicc]
