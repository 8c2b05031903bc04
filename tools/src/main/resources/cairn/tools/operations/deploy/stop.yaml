# Stops every router. Its files stay; install.yaml starts it again.
- name: Stop the routers
  hosts: routers
  tasks:
    - name: Stop a background process, or find the service
      ansible.builtin.shell: |
        if [ -x {{ cairn_dir | quote }}/cairn/bin/router ]; then {{ cairn_dir | quote }}/cairn/bin/router stop; fi
        if [ -f /etc/systemd/system/cairn-{{ inventory_hostname }}.service ]; then echo service; fi
      register: process
      changed_when: "'stopped' in process.stdout"

    - name: Stop the service
      ansible.builtin.systemd:
        name: cairn-{{ inventory_hostname }}
        state: stopped
        enabled: false
      when: "'service' in process.stdout"
