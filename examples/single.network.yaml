# One router, for comparing eviction policies.
routers:
  r1: {cache: 500}
origins:
  - {prefix: /o, at: r1, delay: 10ms}
