# install.yaml's tasks for a host that has systemd.
- name: Add the service's user
  ansible.builtin.user:
    name: cairn
    system: true
    create_home: false
    shell: /usr/sbin/nologin
  throttle: 1 # Several routers may share a machine.

- name: Give the service its key and its socket's folder
  ansible.builtin.file: {path: "{{ cairn_dir }}/{{ item }}", owner: cairn}
  loop: [domain.key, run]

- name: Write the unit
  ansible.builtin.template:
    src: cairn.service.j2
    dest: /etc/systemd/system/cairn-{{ inventory_hostname }}.service
    mode: "0644"
  register: unit

- name: Start the service
  ansible.builtin.systemd:
    name: cairn-{{ inventory_hostname }}
    daemon_reload: true
    enabled: true
    state: "{{ 'restarted' if files is changed or unit is changed else 'started' }}"

- name: Wait until it answers
  ansible.builtin.command: "{{ cairn_dir }}/cairn/bin/router ctl status"
  register: status
  until: status is succeeded
  retries: 20
  delay: 1
  changed_when: false
