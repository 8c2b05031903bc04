# in-overlay.sh SCRIPT FILE...: runs SCRIPT in a copy of this machine whose changes are thrown away.
# The files are copied to /tmp there, and SCRIPT starts in that folder.
# ROOT_FS may name another root file system to copy, such as one from debootstrap.
# Start it as the first process of new mount, network and PID namespaces.
set -eu
[ $$ = 1 ] || { echo "not in a PID namespace of its own" >&2; exit 1; }
mkdir overlay
mount -t tmpfs tmpfs overlay
mkdir overlay/changes overlay/work overlay/root
root=$PWD/overlay/root
mount -t overlay overlay -o "lowerdir=${ROOT_FS:-/},upperdir=$PWD/overlay/changes,workdir=$PWD/overlay/work" "$root"
mount -t proc proc "$root/proc"
# systemd and Mininet would otherwise change the kernel's settings and the machine's devices.
mount --bind -o ro "$root/proc/sys" "$root/proc/sys"
mount -t sysfs -o ro sysfs "$root/sys"
mount -t tmpfs -o mode=755 tmpfs "$root/dev"
cp -a /dev/null /dev/zero /dev/full /dev/random /dev/urandom /dev/tty /dev/fd /dev/stdin /dev/stdout /dev/stderr "$root/dev"
mkdir "$root/dev/pts" "$root/dev/shm"
mount -t devpts -o newinstance,ptmxmode=666 devpts "$root/dev/pts"
ln -s pts/ptmx "$root/dev/ptmx"
# An empty /run also hides the machine's systemd from the package's scripts.
mount -t tmpfs -o mode=755 tmpfs "$root/run"
mount -t tmpfs tmpfs "$root/tmp"
cp -RL "$@" "$root/tmp"
ip link set lo up
# Unlike chroot, this lets systemd make user namespaces.
cd "$root"
pivot_root . mnt
umount --lazy /mnt
cd /tmp
test -f /var/lib/dpkg/status
echo "in the overlay"
env -i IN_OVERLAY=yes PATH="/usr/local/bin:/usr/sbin:/usr/bin:/sbin:/bin:$PATH" JAVA_OPTS=-XX:TieredStopAtLevel=1 sh "$(basename "$1")"
