package cairn.forwarder.packet;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cairn.forwarder.core.link.LinkFrame;
import cairn.forwarder.core.link.LinkHeaders;
import cairn.forwarder.core.link.Steering;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.SplittableRandom;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class PacketTest {
  private static byte[] hex(String text) {
    return HexFormat.of().parseHex(text.replace(" ", ""));
  }

  @Property(seed = "1", tries = 300)
  void aNameReadsBackFromItsUri(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    int[] types = {Tlv.GENERIC, Tlv.SEGMENT, Tlv.VERSION, Tlv.KEYWORD, 300, Tlv.IMPLICIT_DIGEST};
    Name name = Name.ROOT;
    for (int i = random.nextInt(5); i > 0; i--) {
      int type = types[random.nextInt(types.length)];
      byte[] value = new byte[type == Tlv.IMPLICIT_DIGEST ? 32 : random.nextInt(5)];
      for (int j = 0; j < value.length; j++) {
        value[j] =
            (byte) (random.nextBoolean() ? ".=/%\0".charAt(random.nextInt(5)) : random.nextInt());
      }
      name = name.append(type, value);
    }
    assertThat(Name.of(name.toString())).isEqualTo(name);
    assertThat(name.prefix(name.size() / 2).isPrefixOf(name)).isTrue();
  }

  @ParameterizedTest
  @CsvSource({"/a/v=3/seg=7,/a", "/a/seg=0,/a", "/a/%FD%01/%00%02,/a", "/a/v=3/b,/a/v=3/b", "/,/"})
  void anObjectsNameHasNoVersionOrSegment(String packet, String object) {
    assertThat(Name.of(packet).object()).isEqualTo(Name.of(object));
  }

  @Test
  void aNameIsTheSameWhateverItIsReadBeside() {
    Random random = new Random(1);
    Supplier<Name> draw =
        () ->
            Name.of(
                random
                    .ints(random.nextInt(4), 9, 12)
                    .mapToObj(String::valueOf)
                    .collect(Collectors.joining("/", "/", "")));
    for (int i = 0; i < 500; i++) {
      Name name = draw.get();
      Name read = Name.decode(name.toBytes(), 0, name.byteSize(), draw.get());

      assertThat(read.size()).isEqualTo(name.size());
      assertThat(IntStream.rangeClosed(0, name.size()))
          .allMatch(count -> read.prefix(count).equals(name.prefix(count)));
    }
  }

  @Test
  void namesSortCanonically() {
    assertThat(
            Stream.of("/aa", "/b", "/a/z", "/a", "/seg=0")
                .map(Name::of)
                .sorted()
                .map(Name::toString))
        .containsExactly("/a", "/a/z", "/b", "/aa", "/seg=0");
  }

  /** Routers of different releases must map a name to the same cache. */
  @Test
  void theFingerprintIsSipHash13() {
    assertThat(SipHash.hash(0x0706050403020100L, 0x0f0e0d0c0b0a0908L, new byte[0], 0, 0))
        .isEqualTo(0xabac0158050fc4dcL);
  }

  /**
   * The hashes are those of CPython 3.11 with PYTHONHASHSEED=0, for the bytes 0, 1, 2 and so on.
   */
  @ParameterizedTest
  @CsvSource({
    "7, 3389392686435873370",
    "8, -1525574692105212182",
    "15, -932606700130547222",
    "63, 4061470857350050649"
  })
  void sipHashTakesWholeWordsAndATailAtAnyOffset(int length, long hash) {
    byte[] bytes = new byte[3 + length + 2];
    IntStream.range(0, bytes.length).forEach(i -> bytes[i] = (byte) (i - 3));
    assertThat(SipHash.hash(0, 0, bytes, 3, 3 + length)).isEqualTo(hash);
  }

  @Test
  void anOldInterestGetsItsNewForm() {
    Interest open = Interest.decode(hex("05 0f 0703080161 09021200 0a0401020304"));
    assertThat(open.toBytes()).isEqualTo(hex("05 0f 0703080161 2100 1200 0a0401020304"));
    Interest exact = Interest.decode(hex("05 10 0703080161 09030e0101 0a0401020304"));
    assertThat(exact.toBytes()).isEqualTo(hex("05 0b 0703080161 0a0401020304"));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "05020700",
        "0508 0703080161 f10100",
        "0509 0703080161 0a020102",
        "0507 0703080161 2400",
        "050d 0703080161 0a0401020304 2100",
        "0605 0703080161",
        "0505 0703080161 00",
        "6403 520101",
        "6405 fd03850100",
        "6402 6200"
      })
  void badBytesAreRefused(String bytes) {
    assertThatThrownBy(() -> LinkFrame.decode(hex(bytes)).packet())
        .isInstanceOf(MalformedPacketException.class);
  }

  @Test
  void addingANonceKeepsASignatureValid() {
    Interest signed =
        new InterestBuilder(Name.of("/a"))
            .hopLimit(3)
            .signed(Signer.DIGEST, new byte[0])
            .build()
            .withNonce(7);
    assertThat(signed.nonce()).isEqualTo(7);
    assertThat(signed.hopLimit()).isEqualTo(3);
    assertThat(Signature.of(signed).isMadeBy(Signer.DIGEST)).isTrue();
  }

  @Property(seed = "2", tries = 2000)
  void aDamagedFrameIsReadOrRefusedAndNothingElse(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    LinkHeaders headers = new LinkHeaders();
    headers.pitToken = new byte[] {1};
    headers.marks = Marks.of(1, -1, 70_000);
    headers.steering = new Steering(-5, Steering.Kind.TO_EGRESS, 9, 300, 0, Steering.NOBODY);
    TlvWriter fields = new TlvWriter();
    headers.encode(fields);
    byte[] packet =
        random.nextBoolean()
            ? new DataBuilder(Name.of("/a/b")).freshnessMillis(5).encode()
            : new InterestBuilder(Name.of("/a"))
                .nonce(1)
                .forwardingHint(List.of(Name.of("/h")))
                .hopLimit(2)
                .encode();
    byte[] frame = fields.element(LinkFrame.FRAGMENT, packet).wrap(LinkFrame.LP_PACKET);
    assertThat(LinkFrame.decode(frame).headers()).usingRecursiveComparison().isEqualTo(headers);

    frame[random.nextInt(frame.length)] = (byte) random.nextInt();
    try {
      assertThat(LinkFrame.decode(frame).packet().size()).isLessThanOrEqualTo(frame.length);
    } catch (MalformedPacketException refused) {
      assertThat(refused).message().isNotBlank();
    }
  }
}
