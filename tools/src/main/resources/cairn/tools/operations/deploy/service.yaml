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

# The units of NLSR and of NFD's tools are bound to nfd.service. The first router on a machine takes
# that name, from NFD or from the package's service, and stop.yaml gives it back.
- name: Take the place of NFD
  ansible.builtin.shell: |
    set -e
    alias=/etc/systemd/system/nfd.service
    own=/etc/systemd/system/cairn-{{ inventory_hostname }}.service
    {% if not cairn_replace_nfd | default(true) | bool %}
    if [ "$(readlink $alias)" = "$own" ]; then rm $alias; fi
    echo left; exit
    {% endif %}
    if [ -f $alias ] && [ ! -L $alias ]; then echo "$alias is in the way; move it to /usr/local/lib/systemd/system" >&2; exit 1; fi
    case $(readlink $alias || true) in
      "$own") echo kept; exit ;;
      */cairn-*.service) echo left; exit ;;
      */cairn.service) systemctl disable --now cairn.service ;;
      *) if systemctl --quiet is-active nfd.service; then systemctl stop nfd.service; fi ;;
    esac
    # systemd can lose track of a service that gets another name while it runs.
    running=$(systemctl --quiet is-active "${own##*/}" && echo "${own##*/}" || true)
    if [ -n "$running" ]; then systemctl stop "$running"; fi
    ln -sf "$own" $alias
    if [ -n "$running" ]; then systemctl daemon-reload && systemctl start "$running"; fi
    echo taken
  register: nfd_name
  changed_when: nfd_name.stdout == 'taken'
  throttle: 1

- name: Let NLSR and NFD's tools manage the router
  ansible.builtin.copy:
    src: cairn.conf
    dest: /etc/systemd/system/{{ item }}.service.d/
    mode: "0644"
  loop: [nlsr, nfd-autoreg, ndn-autoconfig-client]
  when: nfd_name.stdout != 'left'

- name: Write the unit
  ansible.builtin.template:
    src: cairn.service.j2
    dest: /etc/systemd/system/cairn-{{ inventory_hostname }}.service
    mode: "0644"
  vars:
    is_nfd: "{{ nfd_name.stdout != 'left' }}"
  register: unit

# Ansible's own module would take the alias as a sign that the unit is enabled already.
- name: Have it start at boot
  ansible.builtin.command: systemctl enable cairn-{{ inventory_hostname }}.service
  register: enabled
  changed_when: "'Created' in enabled.stderr"
