# Installs and starts every router. A second run restarts only those whose files differ.
- name: Install and start the routers
  hosts: routers
  vars:
    as_service: >-
      {{ (probe.stdout == 'systemd') if cairn_systemd == 'auto' else (cairn_systemd | bool) }}
  environment:
    JAVA_OPTS: "{{ cairn_java_opts }}"
  tasks:
    # One file, as each copy takes several round trips. It holds the key, so it is private.
    - name: Pack Cairn, the configs and the key
      ansible.builtin.shell:
        cmd: umask 077 && tar -cf bundle.tar cairn hosts network.yaml domain.key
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

    - name: Copy the bundle
      ansible.builtin.copy: {src: bundle.tar, dest: "{{ cairn_dir }}/bundle.tar", mode: "0600"}
      diff: false
      register: bundle

    - name: Unpack it, and start the router unless systemd is to
      ansible.builtin.shell:
        cmd: |
          set -e
          if ! grep -qs {{ bundle.checksum }} unpacked || ! cmp -s hosts/{{ inventory_hostname }}.yaml cairn.yaml; then
            if [ -x cairn/bin/router ]; then cairn/bin/router stop; fi
            rm -rf unpacked cairn hosts cairn.yaml
            tar -xf bundle.tar --no-same-owner
            chmod -R a+rX cairn hosts network.yaml
            install -m 644 hosts/{{ inventory_hostname }}.yaml cairn.yaml
            echo {{ bundle.checksum }} | tee unpacked
          fi
          {{ '' if as_service else 'cairn/bin/router start' }}
        chdir: "{{ cairn_dir }}"
      register: files
      changed_when: files.stdout != ''

    - name: Run it as a service
      ansible.builtin.include_tasks: service.yaml
      when: as_service
