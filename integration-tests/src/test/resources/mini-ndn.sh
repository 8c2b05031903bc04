# Mini-NDN's own example pingall.py, with NLSR, on three Cairns.
: "${IN_OVERLAY:?this script changes the system, so run it only through in-overlay.sh}"
set -eux
tar -xzf cairn-*.tar.gz
home=$(echo "$PWD"/cairn-*/)
export PATH="$PATH:${home}bin:$PWD" PYTHONPATH="$PWD:${home}minindn" HOME=/tmp
mkdir -p /usr/local/etc/ndn
sed 's/^ *adj-lsa-build-interval .*/adj-lsa-build-interval 5/; s/^ *routing-calc-interval .*/routing-calc-interval 1/' \
  nlsr.conf.sample >/usr/local/etc/ndn/nlsr.conf.sample
printf '[nodes]\na: _\nb: _\nc: _\n[links]\na:b bw=100\nb:c bw=100\n' >line.conf

# Cairn takes the place of NFD as a domain, and the example ends as soon as its pings have.
# A topology without switches needs no OpenFlow controller.
sed -e 's/^from minindn.apps.nfd import Nfd/from cairn_minindn import Cairn as Nfd/' \
  -e 's/hosts, Nfd)/hosts, Nfd, csSize=500, strategy="hash-routing", domain=ndn.net.hosts)/' \
  -e 's/^    ndn.stop()/    print(ndn.net["b"].cmd("cairn ctl neighbours"))\n&/' \
  -e 's/parser=getParser()/&, controller=None/' \
  -e 's/nPings + 10/nPings + 1/' nlsr/pingall.py >nlsr/experiment.py
/usr/bin/python3 nlsr/experiment.py line.conf --no-cli --ctime 12 --nPings 2 --work-dir /tmp/work >out 2>&1 ||
  { cat out work/*/log/cairn.log; exit 1; }
cat out
grep 'NLSR has converged' out
test "$(grep -cw up out)" = 2
grep 'content from' work/a/ping-data/c.txt
