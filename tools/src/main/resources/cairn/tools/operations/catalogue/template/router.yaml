listen:
  unix: router.sock
plugins: target
cache:
  capacity: 1000
  strategy: {name: my-prefetcher, ahead: 2}
  eviction: my-eviction
forwarding:
  strategy: my-forwarding
