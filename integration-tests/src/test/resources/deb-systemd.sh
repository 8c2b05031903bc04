# The package takes NFD's place, and gives it back.
: "${IN_OVERLAY:?this script changes the system, so run it only through in-overlay.sh}"
set -eux
cairn=/usr/bin/cairn
. ./units.sh
# Saving Java's classes would take most of the time, and deb-life.sh does it.
echo 'path-exclude=/usr/share/cairn/libexec/archive-classes' >/etc/dpkg/dpkg.cfg.d/test
systemctl enable --now nfd

dpkg --install cairn_*.deb
is_nfd nfd
all_active nfd
systemctl show --property Conflicts nfd | grep cairn.service

systemctl enable $bound
systemctl stop nfd cairn && systemctl enable --now cairn
systemctl start $bound
is_nfd cairn
all_active cairn $bound

dpkg --remove cairn
is_nfd nfd
all_active nfd

# Without NFD, and with the units starting the router.
systemctl disable --now nfd
rm /lib/systemd/system/nfd.service
systemctl daemon-reload
dpkg --install cairn_*.deb
systemctl stop cairn
systemctl start $bound
all_active cairn $bound

# An upgrade of a running router that does not have NFD's name yet.
rm /etc/systemd/system/nfd.service
systemctl daemon-reload
all_active cairn
dpkg --install cairn_*.deb
is_nfd cairn
all_active cairn $bound
test "$(pgrep --count --uid cairn java)" = 1

dpkg --purge cairn
test -z "$(find /etc/systemd -name 'cairn*' -o -name nfd.service)"
