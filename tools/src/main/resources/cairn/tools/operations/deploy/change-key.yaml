# Replaces the domain's key while traffic flows. Every router finishes a step before any begins the
# next, so each always accepts what the others sign. If it stops halfway, run it again.
#   ansible-playbook change-key.yaml
- name: Change the domain's key
  hosts: routers
  strategy: linear
  any_errors_fatal: true
  tasks:
    - name: Check that every router takes part
      ansible.builtin.assert:
        that: ansible_play_hosts | length == groups.routers | length
        fail_msg: a router that is left out would be cut off; run this without --limit
        quiet: true
      run_once: true

    - name: Make the new key, unless an earlier run has
      ansible.builtin.command:
        cmd: cairn/bin/cairn key next.key
        chdir: "{{ playbook_dir }}"
        creates: next.key
      delegate_to: localhost
      run_once: true
      vars: {ansible_become: false}

    - name: Copy it
      ansible.builtin.copy: {src: next.key, dest: "{{ cairn_dir }}/", mode: "0600"}
      diff: false

    - name: Accept both keys
      ansible.builtin.command: {argv: ["{{ cairn_dir }}/cairn/bin/router", key, accept]}

    - name: Sign with the new key
      ansible.builtin.command: {argv: ["{{ cairn_dir }}/cairn/bin/router", key, sign]}

    - name: Drop the old key
      ansible.builtin.command: {argv: ["{{ cairn_dir }}/cairn/bin/router", key, finish]}

    - name: Keep the new key here
      ansible.builtin.command: {cmd: mv next.key domain.key, chdir: "{{ playbook_dir }}"}
      delegate_to: localhost
      run_once: true
      vars: {ansible_become: false}
