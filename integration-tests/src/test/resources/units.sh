# Stand-ins for the units of NFD and of the programs that are bound to it, with the same
# dependencies and kind of user. Each fails unless the router is ready and gives it its rights.
cat >/lib/systemd/system/nfd.service <<END
[Service]
ExecStart=/bin/sleep infinity
[Install]
WantedBy=multi-user.target
END
bound_unit() {
  cat >"/lib/systemd/system/$1.service" <<END
[Unit]
BindsTo=nfd.service
After=nfd.service
[Service]
Type=oneshot
RemainAfterExit=yes
ExecStart=$2
User=nobody
PrivateUsers=yes
[Install]
WantedBy=nfd.service
END
}
bound_unit nlsr "$cairn ctl status"
bound_unit nfd-autoreg "$cairn ctl status"
bound_unit ndn-ping-server "/usr/bin/test -S /run/nfd/nfd.sock"
bound="nlsr nfd-autoreg ndn-ping-server"
systemctl daemon-reload

is_nfd() { test "$(systemctl show --property Id --value nfd)" = "$1.service"; }
all_active() {
  while [ -n "$(systemctl list-jobs --no-legend)" ]; do sleep 0.2; done
  for unit; do systemctl is-active "$unit"; done
}
