# install.yaml's tasks for a host that has systemd.
- name: Add the service's user
  ansible.builtin.user:
    name: cairn
    system: true
    create_home: false
    shell: /usr/sbin/nologin
  throttle: 1 # Several routers may share a machine.

# A folder that holds anything else is not touched, and the router refuses it.
- name: Give it the folder of cache.disk
  ansible.builtin.shell: |
    set -e
    folder={{ disk_folder | quote }}
    umask 022 && mkdir -p "$folder"
    if [ -f "$folder/cairn-store" ] || ! ls -A "$folder" | grep -qvx lost+found; then
      chmod 700 "$folder"
      find "$folder/" -maxdepth 1 ! -name lost+found ! -type l ! -user cairn \
        \( -path "$folder/" -o -name 'cairn-*' -o -name '*.packets' -o -name '*.names' \) -print -exec chown -h cairn: {} +
    fi
  register: owned
  changed_when: owned.stdout != ''
  when: disk_path != ''

- name: Write the unit
  ansible.builtin.template:
    src: cairn.service.j2
    dest: /etc/systemd/system/cairn-{{ inventory_hostname }}.service
    mode: "0644"
  register: unit

- name: Have it start at boot
  ansible.builtin.systemd:
    name: cairn-{{ inventory_hostname }}
    daemon_reload: true
    enabled: true
