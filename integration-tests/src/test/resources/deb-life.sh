# The package from install to purge.
: "${IN_OVERLAY:?this script changes the system, so run it only through in-overlay.sh}"
set -eux
await() { timeout 60 sh -c "until grep -q '$1' $2; do sleep 0.1; done" || { cat "$2"; exit 1; }; }
traces() { find /etc /usr/bin /usr/share/bash-completion /usr/share/doc /lib/systemd /var/cache /var/lib/systemd /var/lib/dpkg/info -name 'cairn*'; }

dpkg --install cairn_*.deb
test -L /etc/systemd/system/multi-user.target.wants/cairn.service
# It only warns about most mistakes.
systemd-analyze verify /lib/systemd/system/cairn.service >verdict 2>&1
if grep cairn verdict; then exit 1; fi

# What systemd would do: the unit's folder, user and command.
install -d -o cairn /run/nfd
sed -i 's/# disk:/disk:/' /etc/cairn/cairn.yaml
runuser -u cairn -- $(sed -n 's/^ExecStart=//p' /lib/systemd/system/cairn.service) 2>router.log &
router=$!
await ' is ready' router.log
head -c 300000 /dev/urandom >original
cairn put /deb/file original >published 2>&1 &
await /deb/file published
runuser -u nobody -- cairn get /deb/file >copy
cmp original copy
if runuser -u nobody -- cairn ctl erase /deb; then exit 1; fi
runuser -u nobody -g nogroup -G cairn -- cairn ctl status
kill $! $router
wait
test "$(stat -c %U:%a /var/cache/cairn)" = cairn:700
test -s /var/cache/cairn/000000000001.packets

runuser -u nobody -- cairn new-plugin idea
grep '>/usr/share/cairn/sdk<' idea/pom.xml
test -r /usr/share/cairn/sdk/cairn-api-javadoc.jar

echo '# mine' >>/etc/cairn/cairn.yaml
dpkg --install cairn_*.deb
grep '# mine' /etc/cairn/cairn.yaml

dpkg --purge cairn
test -z "$(traces)"
test ! -e /usr/share/cairn
if getent passwd cairn || getent group cairn; then exit 1; fi
echo "purged cleanly"
