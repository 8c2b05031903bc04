# Of the routers that are deployed on one machine, one takes NFD's place, and gives it back.
: "${IN_OVERLAY:?this script changes the system, so run it only through in-overlay.sh}"
set -eux
export LC_ALL=C.UTF-8 HOME=/tmp
tar -C /opt -xzf cairn-*.tar.gz
cairn=$(echo /opt/cairn-*/bin/cairn)
. ./units.sh
systemctl enable --now nfd
cat >network.yaml <<END
routers:
  a: {cache: 10, address: "127.0.0.1:6363"}
  b: {cache: 10, address: "127.0.0.1:6364"}
  c: {cache: 10, address: "127.0.0.1:6365"}
links: [{between: [a, b]}, {between: [b, c]}]
END
$cairn deploy network.yaml --out testbed
cd testbed
mkdir -p host_vars
echo 'cairn_replace_nfd: false' >host_vars/a.yaml
play() { ansible-playbook -e ansible_become=false -e ansible_python_interpreter=/usr/bin/python3 "$@" </dev/null; }

play install.yaml
systemctl start $bound
all_active cairn-a cairn-b cairn-c $bound
is_nfd cairn-b || is_nfd cairn-c
for router in a b c; do test -L /etc/systemd/system/multi-user.target.wants/cairn-$router.service; done

play stop.yaml
is_nfd nfd
systemctl is-enabled nfd
