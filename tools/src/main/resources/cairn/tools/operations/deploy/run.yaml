# Plays a scenario on the running routers, from empty stores, under the strategy that they have.
#   ansible-playbook run.yaml -e scenario=FILE [-e label=LABEL]
- name: Run a scenario
  hosts: routers
  any_errors_fatal: true
  vars:
    source: "{{ [lookup('env', 'PWD'), scenario | expanduser] | path_join }}"
    run: "{{ staged.stdout }}"
  environment:
    JAVA_OPTS: "{{ cairn_java_opts }}"
  tasks:
    - name: Check the arguments
      ansible.builtin.assert:
        that:
          - scenario is defined and source is file
          - ansible_forks >= ansible_play_hosts | length
        fail_msg: name a scenario file, as in -e scenario=../scenario.yaml, and allow a fork for each host
        quiet: true
      run_once: true

    - name: Check the scenario, and pack it with its files
      ansible.builtin.shell:
        cmd: |
          rm -rf staged && cairn/bin/cairn deploy network.yaml --stage {{ source | quote }} --out staged/scenario &&
            tar -C staged -cf staged/scenario.tar scenario
        chdir: "{{ playbook_dir }}"
      delegate_to: localhost
      run_once: true
      vars: {ansible_become: false}
      register: staged
      changed_when: false

    - name: Copy it
      ansible.builtin.copy: {src: staged/scenario.tar, dest: "{{ cairn_dir }}/scenario.tar", mode: "0644"}

    - name: Note the time
      ansible.builtin.set_fact: {before: "{{ now().timestamp() }}"}
      run_once: true

    - name: Unpack it, and empty the stores
      ansible.builtin.shell:
        cmd: rm -rf scenario && tar -xf scenario.tar --no-same-owner && cairn/bin/router ctl erase /
        chdir: "{{ cairn_dir }}"

    # A host needs time to start Java and read the scenario. That time is estimated from how long
    # the steps above took.
    - name: Choose the moment to start
      ansible.builtin.set_fact:
        start: "{{ (now().timestamp() + (needed if cairn_lead_time == 'auto' else cairn_lead_time) | float) | int }}"
      vars:
        reading: "{{ (staged.end | to_datetime(clock) - staged.start | to_datetime(clock)).total_seconds() }}"
        clock: "%Y-%m-%d %H:%M:%S.%f"
        needed: "{{ 2 + reading | float + 2 * (now().timestamp() - before | float) }}"
      run_once: true

    - name: Play each host's part
      ansible.builtin.command:
        argv: "{{ traffic + (['--only=' ~ label] if label is defined else []) }}"
        chdir: "{{ cairn_dir }}"
      vars:
        traffic:
          - cairn/bin/cairn
          - traffic
          - scenario/{{ scenario | basename }}
          - --as={{ cairn_router }}
          - --start={{ start }}
          - --out=results/{{ run }}
          - --router=run/router.sock
          - --plugins=cairn/plugins
      register: played

    - name: Show what the hosts warn of
      ansible.builtin.debug: {msg: "{{ warnings }}"}
      vars:
        warnings: "{{ played.stderr_lines | select('match', 'warning|note') | list }}"
      when: warnings | length > 0
