# Ansible's settings for every host; the routers' own are in settings/.
# 'cairn deploy' leaves this file alone once it exists.
# For one host, put the same keys, or ansible_host and ansible_user, in host_vars/HOST.yaml.

# Without sudo, set this to false and choose a cairn_dir that you can write.
ansible_become: true

# Each router's own folder: an absolute path of at most 90 characters, without spaces.
cairn_dir: "/opt/cairn/{{ inventory_hostname }}"

# auto: a systemd service where systemd runs and the playbook has root; else a background process.
# Write true or false to choose.
cairn_systemd: auto

# A service takes the place of the host's NFD. Write false to run it beside NFD, on another port.
cairn_replace_nfd: true

cairn_java_opts: ""

# The seconds that a restarted router gets to rejoin the domain, before the next is stopped.
cairn_restart_pause: 3

# The seconds that hosts get to be ready for a run's first request; their clocks must agree.
# auto follows how long the steps before it took.
cairn_lead_time: auto
