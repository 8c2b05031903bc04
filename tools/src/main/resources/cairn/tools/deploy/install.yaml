# Installs and starts every router. A second run restarts only those whose files changed.
- name: Install and start the routers
  hosts: routers
  vars:
    as_service: >-
      {{ (probe.stdout == 'systemd') if cairn_systemd == 'auto' else (cairn_systemd | bool) }}
    files_changed: "{{ program is changed or files is changed or unit is changed }}"
  environment:
    JAVA_OPTS: "{{ cairn_java_opts }}"
  tasks:
    - name: Pack Cairn
      ansible.builtin.command:
        cmd: tar -cf cairn.tar cairn
        chdir: "{{ playbook_dir }}"
      delegate_to: localhost
      run_once: true
      vars: {ansible_become: false}
      changed_when: false

    - name: Look for Java and systemd
      ansible.builtin.shell: |
        command -v java >/dev/null || { echo "install Java 17 or later on this host" >&2; exit 1; }
        if [ -d /run/systemd/system ] && [ "$(id -u)" = 0 ]; then echo systemd; fi
      register: probe
      changed_when: false

    - name: Add the service's user
      ansible.builtin.user:
        name: cairn
        system: true
        create_home: false
        shell: /usr/sbin/nologin
      throttle: 1 # Several routers may share a machine.
      when: as_service

    - name: Make the router's folder
      ansible.builtin.file: {path: "{{ cairn_dir }}/run", state: directory, mode: "0755"}

    - name: Copy Cairn
      ansible.builtin.copy: {src: cairn.tar, dest: "{{ cairn_dir }}/cairn.tar", mode: "0644"}
      register: program

    - name: Unpack it, in place of any earlier build
      ansible.builtin.shell:
        cmd: rm -rf cairn && tar -xf cairn.tar --no-same-owner && chmod -R a+rX cairn
        chdir: "{{ cairn_dir }}"
      when: program is changed

    - name: Copy the config, the network and the key
      ansible.builtin.copy:
        src: "{{ item.src }}"
        dest: "{{ cairn_dir }}/{{ item.dest | default(item.src) }}"
        mode: "{{ item.mode | default('0644') }}"
      loop:
        - {src: "hosts/{{ inventory_hostname }}.yaml", dest: cairn.yaml}
        - {src: network.yaml}
        - {src: domain.key, mode: "0600"}
      diff: false
      register: files

    - name: Run it as a service
      when: as_service
      block:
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
            state: "{{ 'restarted' if files_changed else 'started' }}"

        - name: Wait until it answers
          ansible.builtin.command: "{{ cairn_dir }}/cairn/bin/router ctl status"
          register: status
          until: status is succeeded
          retries: 20
          delay: 1
          changed_when: false

    - name: Run it as a background process
      ansible.builtin.shell:
        cmd: "{{ 'cairn/bin/router stop &&' if files_changed else '' }} cairn/bin/router start"
        chdir: "{{ cairn_dir }}"
      register: process
      changed_when: "'started' in process.stdout"
      when: not as_service
