package cairn.forwarder.core.link;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.core.face.End;
import cairn.forwarder.packet.Marks;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.time.VirtualScheduler;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LinkSignaturesTest {
  private static final LinkKey KEY = new LinkKey(new byte[16]);

  private final End.Host host = new End.Host(new VirtualScheduler());
  private final End sender = host.udp();
  private final End receiver = host.udp();

  @ParameterizedTest
  @CsvSource({
    "true, true, /a, true, with marks",
    "false, false, /a, false, without marks",
    "false, false, /a, true, dropped",
    "false, true, /a, false, dropped",
    "false, true, /32=cairn/b/a, false, without marks",
    "false, true, /32=cairn/b/a, true, dropped"
  })
  void whatIsBelieved(
      boolean isSigned, boolean isRequired, String name, boolean isSteered, String fate) {
    sender.face.setNeighbour(true);
    sender.face.link().setSignatures(isSigned ? new LinkSignatures(KEY, List.of(KEY)) : null);
    receiver.face.setNeighbour(true);
    receiver.face.link().setSignatures(new LinkSignatures(KEY, List.of(KEY)));
    receiver.face.link().signatures().setRequired(isRequired);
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
