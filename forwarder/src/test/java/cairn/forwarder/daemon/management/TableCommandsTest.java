package cairn.forwarder.daemon.management;

import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.Mockito.mock;

import cairn.forwarder.bench.Endpoint;
import cairn.forwarder.bench.OneRouter;
import cairn.forwarder.daemon.management.protocol.Commands;
import cairn.forwarder.daemon.management.protocol.ControlField;
import cairn.forwarder.daemon.management.protocol.ControlParameters;
import cairn.forwarder.daemon.management.protocol.ControlResponse;
import cairn.forwarder.daemon.status.ReportJson;
import cairn.forwarder.daemon.transport.Dialer;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Signer;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvReader;
import cairn.forwarder.packet.TlvWriter;
import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.collect.Iterables;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What the commands and datasets do to the tables, large ones included. */
class TableCommandsTest extends OneRouter {
  private static final int ENTRY = 128;
  private static final int RECORD = 129;

  @BeforeEach
  void manage() {
    new Management(router, mock(Dialer.class), mock(Configuration.class));
  }

  private static ControlParameters named(String prefix) {
    return new ControlParameters().with(ControlField.NAME, Name.of(prefix));
  }

  private ControlParameters must(Endpoint from, String verb, ControlParameters parameters) {
    passMillis(1);
    from.ask(
        Commands.signed(
            Commands.local(verb), parameters, Signer.DIGEST, network.clock().wallMillis()));
    ControlResponse response = ControlResponse.decode(((Data) from.last().packet()).content());
    assertThat(response.code()).isEqualTo(200);
    return response.body();
  }

  private Data segment(Name name) {
    consumer.received().clear();
    consumer.ask(new InterestBuilder(name).canBePrefix(true));
    passMillis(50);
    return (Data) Iterables.getOnlyElement(consumer.received()).packet();
  }

  private static Name sibling(Data segment, long number) {
    return segment.name().prefix(segment.name().size() - 1).appendNumber(Tlv.SEGMENT, number);
  }

  private static boolean isLast(Data segment) {
    TlvReader metaInfo = new TlvReader(segment.field(Tlv.META_INFO));
    return metaInfo.find(Tlv.FINAL_BLOCK_ID)
        && Arrays.equals(metaInfo.value(), segment.name().at(-1).element());
  }

  private byte[] contentFrom(Data first) {
    TlvWriter content = new TlvWriter().raw(first.content());
    Data segment = first;
    for (int next = 1; !isLast(segment); next++) {
      segment = segment(sibling(first, next));
      content.raw(segment.content());
    }
    return content.toBytes();
  }

  private byte[] dataset(String verb) {
    return contentFrom(segment(Commands.local(verb)));
  }

  /** The prefixes of a dataset of routes, once for each record. */
  private static List<String> prefixesIn(byte[] dataset) {
    List<String> prefixes = new ArrayList<>();
    for (TlvReader entries = new TlvReader(dataset); entries.hasRemaining(); ) {
      TlvReader fields = entries.expect(ENTRY).children();
      String prefix = fields.expect(Tlv.NAME).name().toString();
      while (fields.find(RECORD)) {
        prefixes.add(prefix);
      }
    }
    return prefixes;
  }

  private List<String> registerMany(Endpoint producer) {
    List<String> prefixes = IntStream.range(10_000, 15_000).mapToObj(i -> "/many/" + i).toList();
    prefixes.forEach(prefix -> producer.register(prefix, 0));
    return prefixes;
  }

  @Test
  void aRouteCarriesInterestsUntilItIsUnregisteredOrExpires() {
    Endpoint producer = app();
    must(producer, "rib/register", named("/a"));
    must(producer, "rib/register", named("/b").with(ControlField.EXPIRATION_PERIOD, 200));
    consumer.ask("/a/1").ask("/b/1");
    must(producer, "rib/unregister", named("/a"));
    passMillis(200);
    assertThat(consumer.ask("/a/2").ask("/b/2").nacks()).hasSize(2);
    assertThat(producer.interests()).hasSize(2);
  }

  @Test
  void nextHopsAreListedInTheFibAndNotInTheRib() {
    must(consumer, "rib/register", named("/").with(ControlField.FACE_ID, remote().face().id()));
    must(consumer, "rib/register", named("/a"));
    must(consumer, "fib/add-nexthop", named("/b"));
    must(consumer, "fib/add-nexthop", named("/c"));
    must(consumer, "fib/remove-nexthop", named("/c"));
    assertThat(prefixesIn(dataset("rib/list"))).containsExactly("/", "/a");
    assertThat(prefixesIn(dataset("fib/list")))
        .containsExactly("/", "/a", "/a", "/b", "/localhost/nfd");
  }

  @Test
  void anEmptyTableIsOneEmptySegment() {
    assertThat(dataset("rib/list")).isEmpty();
  }

  @Test
  void aLongTableIsReadOnlyAsItsSegmentsAreAskedFor() {
    Endpoint producer = app();
    List<String> prefixes = new ArrayList<>(registerMany(producer));
    Data first = segment(Commands.local("rib/list"));
    producer.register("/later", 0);
    prefixes.add("/later");
    assertThat(prefixesIn(contentFrom(first))).isEqualTo(prefixes);
    assertThat(segment(sibling(first, 0)).content()).isEqualTo(first.content());
    consumer.received().clear();
    assertThat(consumer.ask(new InterestBuilder(sibling(first, 999))).received()).isEmpty();
  }

  @Test
  void aSegmentFarAheadIsReachedInSlicesWhileOthersAreServed() {
    registerMany(app());
    Data first = segment(Commands.local("fib/list"));
    Endpoint skipper = app().ask(new InterestBuilder(sibling(first, 13)));
    assertThat(skipper.received()).isEmpty();
    must(consumer, "rib/register", named("/a"));
    passMillis(10);
    assertThat(skipper.data()).hasSize(1);
  }

  @ParameterizedTest
  @ValueSource(strings = {"routes", "store"})
  void aLongListingIsReadInSlicesAndSorted(String table) throws IOException {
    router.configure(router.cache().withCapacity(9000));
    List<String> names = registerMany(app());
    names.forEach(name -> router.store().insert(data(name).build()));
    Endpoint reader =
        consumer.ask(new InterestBuilder(Commands.local("cairn/" + table)).canBePrefix(true));
    assertThat(reader.received()).isEmpty();
    passMillis(10);
    JsonNode rows = ReportJson.read(contentFrom((Data) reader.last().packet()), JsonNode.class);
    assertThat(rows).extracting(row -> row.elements().next().asText()).isEqualTo(names);
  }

  @Test
  void theChosenStrategyForwardsUntilItIsUnset() {
    Endpoint[] peers = {upstream("/p", 1), upstream("/p", 2)};
    must(
        consumer,
        "strategy-choice/set",
        named("/p").with(ControlField.STRATEGY, Commands.local("strategy/multicast")));
    consumer.ask("/p/a");
    must(consumer, "strategy-choice/unset", named("/p"));
    consumer.ask("/p/b");
    assertThat(interestsAt(peers)).containsExactly(2, 1);
  }

  @Test
  void theStoreCanBeErasedShrunkAndSwitchedOff() {
    Stream.of("/a/1", "/a/2", "/b", "/c")
        .forEach(name -> router.store().insert(data(name).build()));
    assertThat(must(consumer, "cs/erase", named("/a")).number(ControlField.COUNT, 0)).isEqualTo(2);
    must(consumer, "cs/config", new ControlParameters().with(ControlField.CAPACITY, 1));
    assertThat(app().ask("/a/1").ask("/b").ask("/c").data()).containsExactly("/c");
    must(
        consumer,
        "cs/config",
        new ControlParameters().with(ControlField.FLAGS, 0).with(ControlField.MASK, 2));
    assertThat(app().ask("/c").data()).isEmpty();
    assertThat(router.store().isAdmitting()).isTrue();
  }

  @Test
  void theGeneralStatusCountsPackets() {
    Endpoint producer = upstream("/p", 0);
    consumer.ask("/p/a").ask("/p/b").ask("/nowhere");
    producer.answer("/p/a");
    Map<Integer, Long> fields = new HashMap<>();
    for (TlvReader each = new TlvReader(dataset("status/general")).expect(128); each.next(); ) {
      fields.put(each.type(), each.number());
    }
    // Interests and Data in and out, and Nacks out; the request for the dataset is among them.
    assertThat(fields)
        .containsAllEntriesOf(Map.of(0x90, 4L, 0x91, 1L, 0x92, 3L, 0x93, 1L, 0x98, 1L));
  }
}
