# Carries out the Containerfile's steps as an engine would, then runs the result and its health check.
# The step that installs Java is left out where Java is there.
: "${IN_OVERLAY:?this script changes the system, so run it only through in-overlay.sh}"
set -eux
tar -xzf cairn-*.tar.gz
cd cairn-*/
words() { printf '%s\n' "$1" | tr -d '[]",'; }
while read -r step rest; do
  case $step in
    RUN) case $rest in apt-get*) command -v java || sh -c "$rest" ;; *) sh -c "$rest" ;; esac ;;
    COPY) mkdir -p "$(dirname "${rest#* }")" && cp -R $rest ;;
    ENV) export "$rest" ;;
    USER) as_user="setpriv --reuid ${rest%:*} --regid ${rest#*:} --clear-groups" ;;
    HEALTHCHECK) health=${rest#* CMD } ;;
    ENTRYPOINT) entry=$(words "$rest") ;;
    CMD) arguments=$(words "$rest") ;;
    FROM | VOLUME | EXPOSE | '#' | '') ;;
    *) exit 1 ;;
  esac </dev/null
done <Containerfile

cd /
if $as_user sh -c "$health"; then exit 1; fi
$as_user $entry $arguments 2>/tmp/log &
router=$!
timeout 60 sh -c 'until grep -q " is ready" /tmp/log; do sleep 0.1; done' || { cat /tmp/log; exit 1; }
test "$(stat -c %u /proc/$router)" != 0
$as_user sh -c "$health"
for address in udp4://0.0.0.0:6363 tcp4://0.0.0.0:6363 0.0.0.0:9696; do grep -F $address /tmp/log; done
kill $router
wait $router
