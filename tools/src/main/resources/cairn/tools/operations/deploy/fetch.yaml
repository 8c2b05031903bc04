# Fetches every run's parts into results/RUN/, and merges each into a report.
- name: Fetch the results
  hosts: routers
  any_errors_fatal: true
  tasks:
    - name: List the parts
      ansible.builtin.find:
        paths: "{{ cairn_dir }}/results"
        patterns: part-*.json
        recurse: true
      register: parts

    - name: Fetch them
      ansible.builtin.fetch:
        src: "{{ item }}"
        dest: "{{ playbook_dir }}/results/{{ item | dirname | basename }}/parts/"
        flat: true
      loop: "{{ parts.files | map(attribute='path') | list }}"

    - name: Report on this machine
      delegate_to: localhost
      run_once: true
      vars:
        ansible_become: false
        runs: "{{ parts.files | map(attribute='path') | map('dirname') | map('basename') | unique | list }}"
      block:
        - name: Check that there are results
          ansible.builtin.assert:
            that: runs | length > 0
            fail_msg: there are no results yet; play a scenario with run.yaml
            quiet: true

        - name: Merge each run
          ansible.builtin.command:
            argv: [cairn/bin/cairn, merge, "results/{{ item }}/parts", --out, "results/{{ item }}"]
            chdir: "{{ playbook_dir }}"
          loop: "{{ runs }}"
          register: merged

        - name: Show the results
          ansible.builtin.debug:
            msg: "{{ item.stdout_lines + ['results/' ~ item.item ~ '/report.html'] }}"
          loop: "{{ merged.results }}"
          loop_control: {label: "{{ item.item }}"}
