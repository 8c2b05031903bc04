package cairn.forwarder.daemon.management;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.bench.OneRouter;
import cairn.forwarder.daemon.management.protocol.Commands;
import cairn.forwarder.daemon.management.protocol.ControlField;
import cairn.forwarder.daemon.management.protocol.ControlParameters;
import cairn.forwarder.daemon.management.protocol.ControlResponse;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.Name;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class CommandLogTest extends OneRouter {
  private static final ControlResponse DONE = ControlResponse.ok(new ControlParameters());

  private final List<String> lines = new ArrayList<>();
  private CommandLog log;

  @BeforeEach
  void makeLog() {
    log = new CommandLog(router.scheduler(), lines::add);
  }

  @Test
  void changeIsLoggedWithItsValuesAndItsSender() {
    obey("cairn/set", named().with(ControlField.URI, "lcd #\n\033[2J"), false, DONE);
    obey("cs/erase", named(), false, ControlResponse.ok(named().with(ControlField.COUNT, 7)));
    String by =
        " by face " + consumer.face().id() + " (" + consumer.face().spec().remoteUri() + ")";
    assertThat(lines)
        .containsExactly(
            "cairn/set" + by + ": name /a, strategy lcd #??[2J",
            "cs/erase" + by + ": name /a, count 7");
  }

  @Test
  void warmIsLoggedInTheWordsOfItsOptions() {
    ControlParameters asked =
        named()
            .with(ControlField.URI, "west\neast")
            .with(ControlField.CAPACITY, 8000)
            .with(ControlField.FLAGS, 1);
    obey("cairn/warm", asked, false, DONE);
    assertThat(lines)
        .singleElement()
        .asString()
        .endsWith(": name /a, at west and east, rate 8000 bit/s, pinned");
  }

  @Test
  void refusalsTracesAndAnApplicationsOwnPrefixesAreLeftOut() {
    obey("cairn/unset", named(), false, ControlResponse.of(ControlResponse.MALFORMED, "no"));
    obey("cairn/trace", named(), false, DONE);
    obey("rib/register", named(), false, DONE);
    obey("rib/unregister", named().with(ControlField.FACE_ID, consumer.face().id()), false, DONE);
    obey("faces/update", new ControlParameters(), false, DONE);
    assertThat(lines).isEmpty();

    obey("rib/register", named().with(ControlField.FACE_ID, 999), false, DONE);
    obey("rib/register", named(), true, DONE);
    assertThat(lines).hasSize(2);
  }

  @Test
  void floodOfOneKindIsCountedAndHidesNoOther() {
    for (int count = 0; count < CommandLog.MAX_LINES + 500; count++) {
      obey("rib/register", named(), true, DONE);
    }
    obey("cairn/unset", named(), false, DONE);
    passMillis(1000L * CommandLog.PERIOD_SECONDS + 1);
    obey("rib/register", named(), true, DONE);
    assertThat(lines.subList(CommandLog.MAX_LINES, lines.size()))
        .satisfiesExactly(
            line -> assertThat(line).startsWith("cairn/unset by"),
            line -> assertThat(line).isEqualTo("rib/register: 500 more within 10 s"),
            line -> assertThat(line).startsWith("rib/register by"));
  }

  private static ControlParameters named() {
    return new ControlParameters().with(ControlField.NAME, Name.of("/a"));
  }

  private void obey(
      String verb, ControlParameters asked, boolean isRemote, ControlResponse answer) {
    List<ControlResponse> replies = new ArrayList<>();
    AuthorizedCommand call =
        new AuthorizedCommand(
            new InterestBuilder(Commands.local(verb)).build(),
            asked,
            consumer.face(),
            isRemote,
            replies::add);
    log.watch(verb, call).reply().accept(answer);
    assertThat(replies).containsExactly(answer);
  }
}
