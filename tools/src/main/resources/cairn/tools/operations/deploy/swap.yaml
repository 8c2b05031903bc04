# Swaps the strategy on every router while traffic flows.
#   ansible-playbook swap.yaml -e to=lcd
#   ansible-playbook swap.yaml -e "to='{name: probcache, time-window: 5}'" -e eviction=s3-fifo
#   ansible-playbook swap.yaml -e "to='{name: planned, plan: plan.json}'" -e send=../plan.json
- name: Swap the strategy
  hosts: routers
  tasks:
    - name: Check the arguments
      ansible.builtin.assert:
        that: to is defined
        fail_msg: name the strategy, as in -e to=lcd
        quiet: true
      run_once: true

    - name: Copy the file that the strategy reads
      ansible.builtin.copy:
        src: "{{ [lookup('env', 'PWD'), send | expanduser] | path_join }}"
        dest: "{{ cairn_dir }}/"
        mode: "0644"
      when: send is defined

    - name: Edit the config and reload it
      ansible.builtin.command:
        argv:
          - "{{ cairn_dir }}/cairn/bin/router"
          - swap
          # The space stops Ansible from reading the text as a mapping again.
          - " {{ to if to is string else to | to_json }}"
          - "{{ eviction | default('') }}"
