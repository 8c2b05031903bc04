# in-overlay.sh SCRIPT FILE: runs SCRIPT on FILE in a copy of this machine whose changes are thrown away.
# Start it as the first process of new mount, network and PID namespaces.
set -eu
[ $$ = 1 ] || { echo "not in a PID namespace of its own" >&2; exit 1; }
mkdir overlay
mount -t tmpfs tmpfs overlay
mkdir overlay/changes overlay/work overlay/root
root=$PWD/overlay/root
mount -t overlay overlay -o "lowerdir=/,upperdir=$PWD/overlay/changes,workdir=$PWD/overlay/work" "$root"
mount -t proc proc "$root/proc"
mount --rbind /dev "$root/dev"
# An empty /run also hides the machine's systemd from the package's scripts.
mount -t tmpfs -o mode=755 tmpfs "$root/run"
mount -t tmpfs tmpfs "$root/tmp"
cp "$1" "$2" "$root/tmp"
ip link set lo up
chroot "$root" test -f /var/lib/dpkg/status
echo "in the overlay"
env -i PATH=/usr/sbin:/usr/bin:/sbin:/bin JAVA_OPTS=-XX:TieredStopAtLevel=1 \
  chroot "$root" sh "/tmp/$(basename "$1")" "/tmp/$(basename "$2")"
