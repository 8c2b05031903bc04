# Your own settings for every router, with the keys of a router's config. Those for one host go in
# HOST.yaml, beside this file, and win. 'ansible-playbook install.yaml' applies them.
# Any other file or folder here, such as a certificate or a plan, is put beside each host's config.

# cache:
#   eviction: s3-fifo
#   disk: {path: disk, size: 100GB}   # in the router's folder, or anywhere; it is made for you
#   prefixes: {/video: hash-routing}
# limits: {pit-size: 256MiB}
