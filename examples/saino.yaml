# The comparison of Saino, Psaras and Pavlou, "Hash-routing schemes for Information Centric
# Networking" (2013), on a generated network. The caches hold 0.04%, 0.2%, 1% and 5% of the objects.
network:
  generate: scale-free
  routers: 20
  cache: 100
  delay: 1ms
  origins: 4
  origin-placement: random
  origin-delay: 5ms
workload:
  zipf: {objects: 50000, alpha: 0.8}
  consumers: [r10, r11, r12, r13, r14, r15, r16, r17, r18, r19]
  warmup: 50000
  requests: 30000
  pace: sequential  # Requests that overlap would join pending ones, and not count as hits.
  payload: 64
sweep:
  cache: [20, 100, 500, 2500]
  alpha: [0.6, 0.8, 1.0, 1.1]
strategies:
  - lce
  - probcache
  - {name: hash-routing, scheme: symmetric, label: symmetric}
  - {name: hash-routing, scheme: asymmetric, label: asymmetric}
  - {name: hash-routing, scheme: multicast, label: multicast}
  # This network is 4 hops across, so the default stretch of 0.2 would never allow a copy.
  - {name: hash-routing, scheme: hybrid-am, max-stretch: 0.4, label: hybrid-am}
  - {name: hash-routing, scheme: hybrid-sm, label: hybrid-sm}
