# The router in a container. Other hosts reach only the ports that you publish.
# /opt/cairn/etc/cairn.yaml shows more keys, and /opt/cairn/docs/reference.md has them all.
listen:
  udp: 0.0.0.0:6363
  tcp: 0.0.0.0:6363
  websocket: 0.0.0.0:9696
  unix: /run/nfd/nfd.sock      # the health check asks here
