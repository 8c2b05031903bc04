routers:
  edge: {cache: 50}
  core: {cache: 50}
links:
  - {between: [edge, core], delay: 5ms}
origins:
  - {prefix: /video, at: core, delay: 30ms}
