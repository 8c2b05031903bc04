# Starts a real systemd that runs none of the machine's services, and runs *-systemd.sh under it.
: "${IN_OVERLAY:?this script changes the system, so run it only through in-overlay.sh}"
set -eu
rm -rf /etc/systemd/system/* /lib/systemd/system/*.wants /lib/systemd/system-generators /usr/sbin/policy-rc.d
echo 0123456789abcdef0123456789abcdef >/etc/machine-id
mkdir -p /etc/systemd/system.conf.d
printf '[Manager]\nDefaultEnvironment=JAVA_OPTS=-XX:TieredStopAtLevel=1\n' >/etc/systemd/system.conf.d/test.conf

# systemd gets an empty control group of its own, below that of the test.
mkdir /run/groups
unshare --cgroup mount -t cgroup2 cgroup2 /run/groups
group=$(mktemp -d /run/groups/cairn-test.XXXXXX)
chmod 755 "$group"
sh -c 'echo $$ >"$0/cgroup.procs" && exec "$@"' "$group" \
  unshare --cgroup --mount --ipc --uts --pid --kill-child --mount-proc sh -ec '
    umount /run/groups
    mount --bind -o ro /proc/sys /proc/sys
    mount -t cgroup2 cgroup2 /sys/fs/cgroup
    mount --make-rshared /
    exec env container=test setpriv --bounding-set -sys_module,-sys_time,-sys_boot /lib/systemd/systemd --unit=multi-user.target' &
holder=$!
finish() {
  kill -KILL $holder
  while grep -q 'populated 1' "$group/cgroup.events"; do sleep 0.1; done
  find "$group" -depth -type d -exec rmdir {} +
}
trap finish EXIT

timeout 60 sh -c 'until [ -S /run/systemd/private ]; do sleep 0.1; done'
echo "systemd is running"
nsenter --target "$(pgrep --parent $holder)" --mount --pid --cgroup --wd=/tmp timeout 240 sh -c '
  systemctl start systemd-journald && sh ./*-systemd.sh || { journalctl --no-pager --lines 60 >&2; exit 1; }'
