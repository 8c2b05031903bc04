# The first worked example of docs/schemes.md: three caches whose consumers want the same objects.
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
