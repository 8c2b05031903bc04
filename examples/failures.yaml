# A core router crashes and restarts empty; then a link loses packets, fails and is mended.
network: regional.network.yaml
workload:
  zipf: {objects: 10000, alpha: 0.8}
  warmup: 30000
  requests: 90000
  rate: 500
events:
  - {at: 30s, fail: east}
  - {at: 70s, restore: east}
  - {at: 110s, link: [hub4, west], loss: 0.1}
  - {at: 130s, fail: [hub4, west]}
  - {at: 155s, restore: [hub4, west]}
  - {at: 155s, link: [hub4, west], loss: 0}
strategies:
  - lce
  - lcd
  - {name: hash-routing, scheme: symmetric}
