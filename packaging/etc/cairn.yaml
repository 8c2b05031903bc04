# Cairn's router. Check a change with 'cairn run --check FILE', and apply it with
# 'systemctl reload cairn' or SIGHUP. Every key is optional; docs/reference.md has them all.

# Only those named are opened. Write 0.0.0.0:6363 to take packets from other hosts.
listen:
  udp: 127.0.0.1:6363
  tcp: 127.0.0.1:6363
  unix: /run/nfd/nfd.sock      # where NDN applications look for their router

cache:
  capacity: 65536              # packets
  # disk: {path: /var/cache/cairn, size: 100GB}   # a second tier, which outlives a restart
  eviction: lru
  strategy: lce                # 'cairn strategies' lists them, with their parameters
  # prefixes:                  # the longest match wins
  #   /video: {name: probcache, time-window: 10}

# routes:
#   - {prefix: /example, via: "udp://192.0.2.7:6363", cost: 10}

# The routers that strategies exchange marks with.
# neighbours: ["udp://192.0.2.7:6363"]

# Or take the neighbours, routes and capacity from a file that describes the whole domain.
# network: campus.yaml
# router: r3
# key: domain.key

# Prometheus metrics, a health check and a status page, all read-only.
# monitor: 127.0.0.1:9363
