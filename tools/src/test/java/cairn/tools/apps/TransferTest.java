package cairn.tools.apps;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cairn.forwarder.core.link.LinkFrame;
import cairn.forwarder.core.link.LinkHeaders;
import cairn.forwarder.daemon.trust.Certificate;
import cairn.forwarder.daemon.trust.SigningKey;
import cairn.forwarder.daemon.trust.Validity;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Signer;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvWriter;
import cairn.forwarder.util.input.FailureException;
import cairn.tools.apps.VersionDiscovery.Policy;
import com.google.common.hash.Hashing;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.util.Arrays;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What {@code cairn get} makes of producers, stores and links that behave in various ways. */
class TransferTest extends TestNetwork {
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 99, 100, 101, 30_000})
  void fileArrivesWholeWithEachSegmentAskedForOnce(int size) throws IOException {
    byte[] content = content(size);
    serve(publish("/a", content));
    assertThat(get("/a")).isEqualTo(content);
    assertThat(asked).hasSize(1 + Math.max(1, (size + 99) / 100));
    assertThat(asked.get(0).name()).hasToString("/a/32=metadata");
    assertThat(Duration.ofNanos(clock.now())).as("pipelined").isLessThan(Duration.ofMillis(600));
  }

  @Test
  void lossAndReorderingAreMadeGood() throws IOException {
    byte[] content = content(50_000);
    serve(publish("/a", content));
    loss = 0.05;
    assertThat(get("/a")).isEqualTo(content);
    assertThat(asked).hasSizeBetween(501, 600);
  }

  @Test
  void damagedSegmentIsFetchedAgain() throws IOException {
    byte[] content = content(2000);
    serve(publish("/a", content));
    AtomicInteger seen = new AtomicInteger();
    damage = packet -> seen.incrementAndGet() % 7 == 0 ? flipped(packet) : packet;
    assertThat(get("/a")).isEqualTo(content);
  }

  @Test
  void lastingDamageIsReported() throws IOException {
    serve(publish("/a", content(2000)));
    damage = packet -> asked.size() > 2 ? flipped(packet) : packet;
    assertThatThrownBy(() -> get("/a")).hasMessageContainingAll("seg=1", "digest");
  }

  @Test
  void unknownNameFailsAfterTheTimeout() {
    assertThatThrownBy(() -> get("/a")).hasMessageContaining("cannot fetch /a: no answer");
    assertThat(Duration.ofNanos(clock.now())).isBetween(TIMEOUT, TIMEOUT.plusSeconds(4));
  }

  @Test
  void oldMarkersWorkWithTheEndNamedOnlyInTheLastSegment() {
    Name version = Name.of("/a/%FD%07");
    serve(
        (interest, reply) -> {
          if (Names.endsInMetadata(interest.name())) {
            return;
          }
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
          if (number <= 5) {
            reply.accept(data.wrap(Tlv.DATA));
          }
        });
    assertThat(get("/a")).containsExactly(0, 1, 2, 3, 4, 5);
  }

  @Test
  void noiseFromTheRouterIsDropped() throws IOException {
    byte[] content = content(500);
    serve(publish("/a", content));
    for (int i = 0; i < 2000; i++) {
      byte[] noise = content(1 + random.nextInt(20));
      noise[0] = new byte[] {5, 6, 100}[i % 3];
      consumer.receive(0, LinkFrame.whole(noise, new LinkHeaders()));
    }
    assertThat(get("/a")).isEqualTo(content);
  }

  @Test
  void pingCountsAnswersAndSilences() {
    Name probes = Name.of("/p/ping");
    serve(
        (interest, reply) ->
            PingCommand.answer(probes, interest)
                .filter(data -> asked.size() != 2)
                .ifPresent(reply));
    StringWriter out = new StringWriter();
    Pinger pinger = new Pinger(consumer, probes, FRESH, TIMEOUT, new PrintWriter(out));
    assertThat(await(pinger.start(3))).isTrue();
    pinger.printSummary();
    assertThat(out.toString())
        .contains("timeout from /p: seq=2", "3 sent, 2 answered, 0 nacked, 1 timed out");
  }

  @Test
  void producerThatStopsEndsTheFetchInTime() throws IOException {
    serve(only(interest -> asked.size() < 100, publish("/a", content(50_000))));
    assertThatThrownBy(() -> get("/a"))
        .isInstanceOf(FailureException.class)
        .hasMessageContaining("no answer");
    assertThat(Duration.ofNanos(clock.now())).isBetween(TIMEOUT, TIMEOUT.multipliedBy(3));
  }

  @Test
  void fileFurtherDownIsNotTakenForTheOneAskedFor() throws IOException {
    Publisher other = publish("/a/b", content(500));
    serve(
        only(
            interest -> interest.name().size() == 1,
            (interest, reply) -> other.answer(under("/a/b"), reply)));
    assertThatThrownBy(() -> get("/a", Policy.STALE)).hasMessageContaining("only /a/b/");
  }

  @Test
  void producersVersionWinsOverAFreshStoredOneEvenIfAnInterestIsLost() throws IOException {
    byte[] content = content(500);
    Publisher stored = publish("/a/v=1", content(500));
    Publisher current = publish("/a/v=2", content);
    serve(
        only(
            interest -> asked.size() > 2,
            (interest, reply) ->
                (interest.name().size() == 1 ? stored : current).answer(interest, reply)));
    assertThat(get("/a")).isEqualTo(content);
  }

  @Test
  void withoutMetadataAFreshCopyIsTakenUnlessTheLatestIsAskedFor() throws IOException {
    byte[] content = content(500);
    serve(only(interest -> !Names.endsInMetadata(interest.name()), publish("/a", content)));
    assertThat(get("/a")).isEqualTo(content);
    assertThatThrownBy(() -> get("/a", Policy.LATEST)).hasMessageContaining("no answer");
  }

  @Test
  void staleCopyIsNamedAndTakenOnlyOnRequest() throws IOException {
    byte[] content = content(500);
    serve(only(interest -> !interest.mustBeFresh(), publish("/a/v=7", content)));
    assertThatThrownBy(() -> get("/a")).hasMessageContainingAll("/a/v=7", "--stale");
    assertThat(written.size()).isZero();
    assertThat(get("/a", Policy.STALE)).isEqualTo(content);
    assertThat(get("/a/v=7")).isEqualTo(content);
  }

  @Test
  void staleMetadataInAStoreIsNotTakenForTheProducersWord() throws IOException {
    byte[] content = content(500);
    Publisher stored = publish("/a/v=7", content);
    serve(
        only(
            interest -> !interest.mustBeFresh(),
            (interest, reply) ->
                stored.answer(interest.canBePrefix() ? under("/a/32=metadata") : interest, reply)));
    assertThatThrownBy(() -> get("/a")).hasMessageContainingAll("/a/v=7", "--stale");
    assertThat(get("/a", Policy.STALE)).isEqualTo(content);
  }

  @ParameterizedTest
  @ValueSource(strings = {"/a", "/a/v=7"})
  void serverMayAnswerOnlyMetadataAndSegmentNames(String name) throws IOException {
    byte[] content = content(500);
    serve(
        only(
            interest -> Names.endsInMetadata(interest.name()) || !interest.canBePrefix(),
            publish("/a/v=7", content)));
    assertThat(get(name)).isEqualTo(content);
    assertThat(Duration.ofNanos(clock.now())).isLessThan(Duration.ofSeconds(1));
  }

  @Test
  void producerThatAnswersEveryNameGivesOnePacket() {
    serve(
        (interest, reply) ->
            reply.accept(new DataBuilder(interest.name()).content(new byte[] {7}).encode()));
    assertThat(get("/a")).containsExactly(7);
  }

  @Test
  void segmentsWithoutAVersionMustAllBeFresh() {
    serve(
        only(
            interest -> !Names.endsInMetadata(interest.name()),
            (interest, reply) ->
                reply.accept(
                    new DataBuilder(interest.canBePrefix() ? Name.of("/a/seg=0") : interest.name())
                        .content(new byte[] {(byte) (interest.mustBeFresh() ? 2 : 1)})
                        .finalSegment(2)
                        .encode())));
    assertThat(get("/a")).containsExactly(2, 2, 2);
  }

  @ParameterizedTest
  @CsvSource({"0, 100", "3, 100", "9, 100", "3, 90"})
  void noByteOfAnotherFileUnderTheSameVersionIsWritten(int stored, int otherSize)
      throws IOException {
    byte[] content = content(1000);
    Publisher current = publish("/a/v=1", content);
    segmentSize = otherSize;
    Publisher other = publish("/a/v=1", otherSize == 100 ? content(1000) : content);
    serve(
        (interest, reply) ->
            (!Names.endsInMetadata(interest.name())
                        && Math.max(0, interest.name().segment()) == stored
                    ? other
                    : current)
                .answer(interest, reply));
    assertThatThrownBy(() -> get("/a")).hasMessageContaining("published twice");
    assertThat(written.toByteArray()).isEqualTo(Arrays.copyOf(content, 100 * stored));
  }

  @Test
  void staleSegmentsOfAnotherFileAreFetchedAgainFromTheProducer() throws IOException {
    byte[] content = content(1000);
    Publisher stored = publish("/a/v=1", content(1000));
    Publisher current = publish("/a/v=1", content);
    serve((interest, reply) -> (interest.mustBeFresh() ? current : stored).answer(interest, reply));
    assertThat(get("/a")).isEqualTo(content);
  }

  @Test
  void fileThatDoesNotMatchItsDigestIsRefused() {
    byte[] mark = new FileDigest(Hashing.sha256().hashInt(1), 100).encode();
    serve(
        (interest, reply) ->
            reply.accept(
                new DataBuilder(interest.name()).finalSegment(1).appMetaInfo(mark).encode()));
    assertThatThrownBy(() -> get("/a/v=1")).hasMessageContaining("do not make the file");
  }

  @Test
  void certificateAcceptsOnlyItsOwnKeysPackets() throws IOException {
    SigningKey key = new SigningKey(Name.of("/a"), 1);
    trusted = Optional.of(Certificate.of(key.certificate(new Validity(0, 1))));
    byte[] content = content(250);
    serve(publish("/a", content));
    assertThatThrownBy(() -> get("/a")).hasMessageContaining("not signed by");
    signer = key;
    serve(publish("/a", content));
    assertThat(get("/a")).isEqualTo(content);
  }

  private static Server.Responder only(Predicate<Interest> isAnswered, Server.Responder responder) {
    return (interest, reply) -> {
      if (isAnswered.test(interest)) {
        responder.answer(interest, reply);
      }
    };
  }

  private static Interest under(String name) {
    return new InterestBuilder(Name.of(name)).canBePrefix(true).build();
  }

  private static byte[] flipped(byte[] packet) {
    packet[packet.length - 50] ^= 1;
    return packet;
  }
}
