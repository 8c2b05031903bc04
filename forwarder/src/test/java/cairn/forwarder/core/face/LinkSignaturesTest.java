package cairn.forwarder.core.face;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.core.face.LinkSignatures.Scope;
import cairn.forwarder.packet.LinkHeaders;
import cairn.forwarder.packet.LinkKey;
import cairn.forwarder.packet.Marks;
import cairn.forwarder.packet.Steering;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.time.VirtualScheduler;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LinkSignaturesTest {
  private static final LinkKey KEY = new LinkKey(new byte[16]);

  private final End.Host host = new End.Host(new VirtualScheduler());
  private final End sender = host.udp();
  private final End receiver = host.udp();

  @ParameterizedTest
  @CsvSource({
    "true, EVERYTHING, /a, true, with marks",
    "false, NOTHING, /a, true, with marks",
    "false, ROUTER_FIELDS, /a, false, without marks",
    "false, ROUTER_FIELDS, /a, true, dropped",
    "false, EVERYTHING, /a, false, dropped",
    "false, EVERYTHING, /32=cairn/b/a, false, without marks",
    "false, EVERYTHING, /32=cairn/b/a, true, dropped"
  })
  void whatIsBelieved(
      boolean isSigned, Scope demanded, String name, boolean isSteered, String fate) {
    sender.face.setNeighbour(true);
    sender.face.setSignatures(isSigned ? new LinkSignatures(KEY, KEY, Scope.NOTHING) : null);
    receiver.face.setNeighbour(true);
    receiver.face.setSignatures(new LinkSignatures(KEY, KEY, Scope.NOTHING));
    receiver.face.signatures().demand(demanded);
    LinkHeaders headers = new LinkHeaders();
    headers.marks = Marks.of(7);
    headers.steering =
        isSteered ? new Steering(1, Steering.Kind.TO_CACHE, 3, 1, 0, Steering.NOBODY) : null;

    sender.face.send(End.interest(name), headers);
    receiver.face.receive(sender.sent.get(0).bytes());

    assertThat(
            receiver.received.stream()
                .map(each -> each.headers().marks.isEmpty() ? "without marks" : "with marks")
                .findAny()
                .orElse("dropped"))
        .isEqualTo(fate);
    assertThat(host.counters.get(Counter.BAD_SIGNATURE)).isEqualTo(fate.equals("dropped") ? 1 : 0);
  }
}
