listen:
  unix: router.sock
cache:
  strategy: {name: second-chance, memory: 10000}
