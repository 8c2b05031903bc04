# Installs and starts every router, or brings it up to date: by a reload where that suffices, and
# otherwise by a restart, one router at a time.
- name: Install the routers, and start or reload them
  hosts: routers
  vars:
    as_service: >-
      {{ (probe.stdout == 'systemd') if cairn_systemd == 'auto' else (cairn_systemd | bool) }}
    disk_file: "{{ playbook_dir }}/configs/{{ inventory_hostname }}.disk"
    disk_path: "{{ lookup('ansible.builtin.file', disk_file) if disk_file is file else '' }}"
    disk_folder: "{{ [cairn_dir, disk_path] | path_join }}"
  tasks:
    # Each copy takes several round trips, so the files are packed. Cairn has an archive of its own,
    # because it is large and seldom changes.
    - name: Merge the settings into the configs, and pack them, the key and Cairn
      ansible.builtin.shell:
        cmd: |
          if [ -e next.key ]; then echo "finish change-key.yaml first" >&2; exit 1; fi
          cairn/bin/cairn deploy network.yaml --merge-settings --out . && umask 077 &&
            tar -cf program.tar cairn/bin cairn/lib cairn/plugins &&
            tar -chf configs.tar configs settings network.yaml domain.key
        chdir: "{{ playbook_dir }}"
      delegate_to: localhost
      run_once: true
      vars: {ansible_become: false}
      changed_when: false

    - name: Make the router's folder, and look for Java and systemd
      ansible.builtin.shell: |
        command -v java >/dev/null || { echo "install Java 17 or later on this host" >&2; exit 1; }
        umask 022 && mkdir -p {{ cairn_dir | quote }}/run || exit 1
        if [ -d /run/systemd/system ] && [ "$(id -u)" = 0 ]; then echo systemd; fi
      register: probe
      changed_when: false

    - name: Copy the bundles
      ansible.builtin.copy: {src: "{{ item }}", dest: "{{ cairn_dir }}/", mode: "0600"}
      loop: [program.tar, configs.tar]
      diff: false
      changed_when: false

    - name: Check the new files on every host, before any router changes
      ansible.builtin.shell:
        cmd: |
          set -e
          rm -rf new && mkdir new
          for bundle in program.tar configs.tar; do tar -C new -xf $bundle --no-same-owner; done
          new/cairn/bin/update plan {{ inventory_hostname }} '{{ "cairn-" ~ inventory_hostname if as_service else "" }}'
        chdir: "{{ cairn_dir }}"
      environment:
        JAVA_OPTS: "{{ cairn_java_opts }}"
      register: plan
      changed_when: false
      any_errors_fatal: true

    - name: Set it up as a service
      ansible.builtin.include_tasks: service.yaml
      when: as_service

    - name: Sort the routers by what they need
      ansible.builtin.group_by:
        key: cairn_needs_{{ 'restart' if plan.stdout != 'start' and unit | default({}) is changed else plan.stdout }}
      changed_when: false

    - name: Start those that are not running
      ansible.builtin.command: {cmd: new/cairn/bin/update restart, chdir: "{{ cairn_dir }}"}
      when: "'cairn_needs_start' in group_names"

    - name: Reload those whose config has changed
      ansible.builtin.command: {cmd: new/cairn/bin/update reload, chdir: "{{ cairn_dir }}"}
      when: "'cairn_needs_reload' in group_names"

# A router that fails ends the play, and so leaves the rest as they are.
- name: Restart those whose program or options for Java have changed
  hosts: cairn_needs_restart
  serial: 1
  tasks:
    - name: Restart it, and give it time to rejoin the domain
      ansible.builtin.shell:
        cmd: |
          new/cairn/bin/update restart && sleep {{ cairn_restart_pause | default(3) | float }} &&
            cairn/bin/router ctl neighbours
        chdir: "{{ cairn_dir }}"
