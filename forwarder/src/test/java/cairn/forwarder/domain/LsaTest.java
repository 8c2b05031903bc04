package cairn.forwarder.domain;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cairn.forwarder.packet.MalformedPacketException;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.TlvReader;
import cairn.forwarder.packet.TlvWriter;
import java.time.Duration;
import java.util.List;
import java.util.SplittableRandom;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class LsaTest {
  private static final Lsa PAGE =
      Lsa.of(
          new Lsa.Id("r1", 3),
          7,
          List.of(
              new LsaEntry.Summary(-5, true, "lce"),
              new LsaEntry.Adjacency("r2", 0.001, true, Duration.ofMillis(3)),
              new LsaEntry.Served(Name.of("/p/q"), 10, Duration.ofNanos(1), true)));

  private static byte[] bytesOf(Lsa page) {
    TlvWriter out = new TlvWriter();
    page.writeTo(out);
    return out.toBytes();
  }

  private static Lsa read(byte[] bytes) {
    return Lsa.read(new TlvReader(bytes).expect(Lsa.TYPE).children());
  }

  @Test
  void aPageSurvivesTheWire() {
    Lsa read = read(bytesOf(PAGE));
    assertThat(read.id).isEqualTo(PAGE.id);
    assertThat(read.statements).isEqualTo(PAGE.statements);
    assertThat(read.supersedes(PAGE) || PAGE.supersedes(read)).isFalse();
  }

  @Test
  void aPrefixOfLocalScopeIsRefused() {
    Lsa page =
        Lsa.of(
            PAGE.id,
            1,
            List.of(new LsaEntry.Served(Name.of("/localhop/nfd"), 0, Duration.ZERO, false)));
    assertThatThrownBy(() -> read(bytesOf(page))).isInstanceOf(MalformedPacketException.class);
  }

  @Property(seed = "1", tries = 500)
  void aDamagedPageIsRefusedOrPassedOnAsItWasRead(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    byte[] bytes = bytesOf(PAGE);
    bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
    Lsa page;
    try {
      page = read(bytes);
    } catch (MalformedPacketException e) {
      return;
    }
    assertThat(read(bytesOf(page)).statements).isEqualTo(page.statements);
  }
}
