# Plays a scenario on the running routers, from empty stores, under the strategy that they have.
#   ansible-playbook run.yaml -e scenario=FILE [-e label=LABEL]
- name: Run a scenario
  hosts: routers
  any_errors_fatal: true
  vars:
    source: "{{ [lookup('env', 'PWD'), scenario | expanduser] | path_join }}"
    # With a hash of the text, so that an edited scenario's results are kept apart.
    run: >-
      {{ (scenario | basename | splitext)[0] | regex_replace('[^\w-]', '_') }}-{{ hashed.stat.checksum[:8] }}
  environment:
    JAVA_OPTS: "{{ cairn_java_opts }}"
  tasks:
    - name: Prepare on this machine
      delegate_to: localhost
      run_once: true
      vars: {ansible_become: false}
      block:
        - name: Check the arguments
          ansible.builtin.assert:
            that: scenario is defined and source is file
            fail_msg: name a scenario file, as in -e scenario=../scenario.yaml
            quiet: true

        - name: Name the run
          ansible.builtin.stat: {path: "{{ source }}", follow: true}
          register: hashed

        - name: Check the scenario and gather its files
          ansible.builtin.command:
            argv: [cairn/bin/cairn, deploy, network.yaml, --stage, "{{ source }}", --out, "staged/{{ run }}"]
            chdir: "{{ playbook_dir }}"
          changed_when: false

    - name: Copy the scenario
      ansible.builtin.copy:
        src: staged/{{ run }}/
        dest: "{{ cairn_dir }}/scenarios/{{ run }}/"
        mode: "0644"
        directory_mode: "0755"

    - name: Empty the stores
      ansible.builtin.command:
        argv: ["{{ cairn_dir }}/cairn/bin/router", ctl, erase, /]

    - name: Choose the moment to start
      ansible.builtin.set_fact:
        start: "{{ now().timestamp() | int + cairn_lead_time | int }}"
      run_once: true

    - name: Start each host's part
      ansible.builtin.command:
        argv: "{{ traffic + (['--only=' ~ label] if label is defined else []) }}"
        chdir: "{{ cairn_dir }}"
      vars:
        traffic:
          - cairn/bin/cairn
          - traffic
          - scenarios/{{ run }}/{{ scenario | basename }}
          - --as={{ cairn_router }}
          - --start={{ start }}
          - --out=results/{{ run }}
          - --router=run/router.sock
          - --plugins=cairn/plugins
      async: 604800 # A week.
      poll: 0
      register: job

    - name: Wait for the end
      ansible.builtin.wait_for:
        path: "{{ job.results_file }}"
        search_regex: '"(rc|failed)":'
        timeout: 604800

    - name: See how it went
      ansible.builtin.async_status: {jid: "{{ job.ansible_job_id }}"}
