# The second worked example of docs/schemes.md: three caches whose consumers want different objects.
network:
  routers: {west: {cache: 1}, east: {cache: 1}, core: {cache: 1}}
  links:
    - {between: [west, core], delay: 2ms}
    - {between: [east, core], delay: 2ms}
  origins:
    - {prefix: /o, at: core, delay: 30ms}
workload:
  demand: uneven-demand.csv
  warmup: 5000
  requests: 1000
  rate: 15
strategies: [greedy-local, cooperative-allocation, dicc]
