package cairn.tools.apps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cairn.forwarder.core.link.LinkFrame;
import cairn.forwarder.core.link.LinkHeaders;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Signer;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvWriter;
import cairn.forwarder.util.input.FailureException;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.time.VirtualScheduler;
import cairn.tools.apps.endpoints.Session;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A consumer and a producer in virtual time, over a link that misbehaves as each test says. */
class TransferTest {
  private static final Duration TIMEOUT = Duration.ofSeconds(15);
  private static final Duration FRESH = Duration.ofSeconds(10);

  private final VirtualScheduler clock = new VirtualScheduler();
  private final Random random = new Random(1);
  private final Session consumer =
      new Session(clock, new SplittableRandom(1), (port, packet) -> carry(packet, true));
  private final Session producer =
      new Session(clock, new SplittableRandom(1), (port, packet) -> carry(packet, false));
  private final List<Interest> asked = new ArrayList<>();
  private final List<Publication> publications = new ArrayList<>();
  private double loss;
  private UnaryOperator<byte[]> damage = UnaryOperator.identity();

  @AfterEach
  void close() throws IOException {
    for (Publication publication : publications) {
      publication.close();
    }
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 99, 100, 101, 30_000})
  void fileArrivesWholeWithEachSegmentAskedForOnce(int size) throws IOException {
    byte[] content = content(size);
    serve(publish("/a", content)::answer);
    assertThat(get("/a", false)).isEqualTo(content);
    assertThat(asked).hasSize(Math.max(1, (size + 99) / 100));
    assertThat(asked.get(0).canBePrefix()).isTrue();
    assertThat(Duration.ofNanos(clock.now())).as("pipelined").isLessThan(Duration.ofMillis(600));
  }

  @Test
  void lossAndReorderingAreMadeGood() throws IOException {
    byte[] content = content(50_000);
    serve(publish("/a", content)::answer);
    loss = 0.05;
    assertThat(get("/a", false)).isEqualTo(content);
    assertThat(asked).hasSizeBetween(501, 600);
  }

  @Test
  void damagedSegmentIsFetchedAgain() throws IOException {
    byte[] content = content(2000);
    serve(publish("/a", content)::answer);
    AtomicInteger seen = new AtomicInteger();
    damage = packet -> seen.incrementAndGet() % 7 == 0 ? flipped(packet) : packet;
    assertThat(get("/a", false)).isEqualTo(content);
  }

  @Test
  void lastingDamageIsReported() throws IOException {
    serve(publish("/a", content(2000))::answer);
    damage = packet -> asked.size() > 1 ? flipped(packet) : packet;
    assertThatThrownBy(() -> get("/a", false)).hasMessageContainingAll("seg=1", "digest");
  }

  @Test
  void producerThatStopsEndsTheFetchInTime() throws IOException {
    Publication file = publish("/a", content(50_000));
    serve(interest -> asked.size() < 100 ? file.answer(interest) : Optional.empty());
    assertThatThrownBy(() -> get("/a", false))
        .isInstanceOf(FailureException.class)
        .hasMessageContaining("no answer");
    assertThat(Duration.ofNanos(clock.now())).isBetween(TIMEOUT, TIMEOUT.multipliedBy(3));
  }

  @Test
  void unknownNameFailsAfterTheTimeout() {
    assertThatThrownBy(() -> get("/a", false)).hasMessageContaining("cannot fetch /a: no answer");
    assertThat(Duration.ofNanos(clock.now())).isBetween(TIMEOUT, TIMEOUT.plusSeconds(4));
  }

  @Test
  void fileFurtherDownIsNotTakenForTheOneAskedFor() throws IOException {
    byte[] content = content(500);
    Publication wanted = publish("/a", content);
    Publication other = publish("/a/b", content(500));
    serve(interest -> other.answer(interest).or(() -> wanted.answer(interest)));
    assertThat(get("/a", false)).isEqualTo(content);
  }

  @Test
  void latestPassesOverAStoredVersion() throws IOException {
    byte[] content = content(500);
    Publication old = publish("/a/v=1", content(500));
    Publication current = publish("/a/v=2", content);
    serve(interest -> (interest.name().size() == 1 ? old : current).answer(interest));
    assertThat(get("/a", true)).isEqualTo(content);
  }

  @Test
  void oldMarkersWorkWithTheEndNamedOnlyInTheLastSegment() {
    Name version = Name.of("/a/%FD%07");
    serve(
        interest -> {
          // A store may answer the first Interest with any segment.
          byte number = interest.canBePrefix() ? 3 : interest.name().component(-1)[1];
          byte[] marked = {0, number};
          TlvWriter metaInfo = new TlvWriter();
          if (number == 5) {
            metaInfo.element(Tlv.FINAL_BLOCK_ID, new TlvWriter().element(Tlv.GENERIC, marked));
          }
          TlvWriter data =
              new TlvWriter()
                  .name(version.append(Tlv.GENERIC, marked))
                  .element(Tlv.META_INFO, metaInfo)
                  .element(Tlv.CONTENT, new byte[] {number})
                  .element(Tlv.SIGNATURE_INFO, Signer.DIGEST.info());
          data.element(Tlv.SIGNATURE_VALUE, Signer.DIGEST.sign(data.toBytes()));
          return number > 5 ? Optional.empty() : Optional.of(data.wrap(Tlv.DATA));
        });
    assertThat(get("/a", false)).containsExactly(0, 1, 2, 3, 4, 5);
  }

  @Test
  void segmentTooLargeForAPacketIsRefused() {
    InputStream content = new ByteArrayInputStream(content(9000));
    assertThatThrownBy(() -> new Publication(Name.of("/a"), content, 8790, FRESH))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("--size");
  }

  @Test
  void noiseFromTheRouterIsDropped() throws IOException {
    byte[] content = content(500);
    serve(publish("/a", content)::answer);
    for (int i = 0; i < 2000; i++) {
      byte[] noise = content(1 + random.nextInt(20));
      noise[0] = new byte[] {5, 6, 100}[i % 3];
      consumer.receive(0, LinkFrame.whole(noise, new LinkHeaders()));
    }
    assertThat(get("/a", false)).isEqualTo(content);
  }

  @Test
  void pingCountsAnswersAndSilences() {
    Name probes = Name.of("/p/ping");
    serve(interest -> asked.size() == 2 ? Optional.empty() : PingCommand.answer(probes, interest));
    StringWriter out = new StringWriter();
    Pinger pinger = new Pinger(consumer, probes, FRESH, TIMEOUT, new PrintWriter(out));
    assertThat(await(pinger.start(3))).isTrue();
    pinger.printSummary();
    assertThat(out.toString())
        .contains("timeout from /p: seq=2", "3 sent, 2 answered, 0 nacked, 1 timed out");
  }

  private byte[] get(String name, boolean latest) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    await(
        new Fetch(Name.of(name), Verifier.ofDigests(), (content, share) -> out.writeBytes(content))
            .start(consumer, latest, 256, TIMEOUT));
    return out.toByteArray();
  }

  private <T> T await(CompletableFuture<T> result) {
    while (!result.isDone()) {
      assertThat(clock.step()).as("something is still to happen").isTrue();
    }
    return result.join();
  }

  private void serve(Function<Interest, Optional<byte[]>> answerer) {
    producer.serve(
        interest -> {
          asked.add(interest);
          answerer.apply(interest).ifPresent(producer::put);
        });
  }

  private Publication publish(String name, byte[] content) throws IOException {
    publications.add(new Publication(Name.of(name), new ByteArrayInputStream(content), 100, FRESH));
    return publications.get(publications.size() - 1);
  }

  private byte[] content(int size) {
    byte[] content = new byte[size];
    random.nextBytes(content);
    return content;
  }

  private static byte[] flipped(byte[] packet) {
    packet[packet.length - 50] ^= 1;
    return packet;
  }

  private void carry(byte[] bytes, boolean up) {
    LinkFrame arriving = LinkFrame.decode(up ? bytes : damage.apply(bytes));
    if (random.nextDouble() >= loss) {
      long delay = 10_000_000 + random.nextInt(10_000_000);
      clock.schedule(delay, () -> (up ? producer : consumer).receive(0, arriving));
    }
  }
}
