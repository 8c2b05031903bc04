# A made-up regional network: a core ring, four hubs, and eight sites where the users are.
routers:
  north: {cache: 200}
  east: {cache: 200}
  south: {cache: 200}
  west: {cache: 200}
  hub1: {cache: 100}
  hub2: {cache: 100}
  hub3: {cache: 100}
  hub4: {cache: 100}
  site1: {cache: 50}
  site2: {cache: 50}
  site3: {cache: 50}
  site4: {cache: 50}
  site5: {cache: 50}
  site6: {cache: 50}
  site7: {cache: 50}
  site8: {cache: 50}
links:
  - {between: [north, east], delay: 3ms}
  - {between: [east, south], delay: 3ms}
  - {between: [south, west], delay: 3ms}
  - {between: [west, north], delay: 3ms}
  - {between: [hub1, north], delay: 2ms}
  - {between: [hub2, east], delay: 2ms}
  - {between: [hub3, south], delay: 2ms}
  - {between: [hub4, west], delay: 2ms}
  # Spare links, which carry traffic only after a failure.
  - {between: [hub1, hub2], delay: 6ms, weight: 5}
  - {between: [hub3, hub4], delay: 6ms, weight: 5}
  - {between: [site1, hub1], delay: 1ms}
  - {between: [site2, hub1], delay: 1ms}
  - {between: [site3, hub2], delay: 1ms}
  - {between: [site4, hub2], delay: 1ms}
  - {between: [site5, hub3], delay: 1ms}
  - {between: [site6, hub3], delay: 1ms}
  - {between: [site7, hub4], delay: 1ms}
  - {between: [site8, hub4], delay: 1ms}
origins:
  - {prefix: /video, at: north, delay: 40ms}
  - {prefix: /data, at: south, delay: 40ms}
