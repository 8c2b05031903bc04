package cairn.forwarder.domain.linkstate;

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
  private static final Lsa LSA =
      Lsa.of(
          new Lsa.Id("r1", 3),
          7,
          List.of(
              new LsaEntry.Summary(-5),
              new LsaEntry.Adjacency("r2", 0.001, false, true, Duration.ofMillis(3)),
              new LsaEntry.Served(Name.of("/p/q"), 10, Duration.ofNanos(1), true)));

  private static byte[] bytesOf(Lsa lsa) {
    TlvWriter out = new TlvWriter();
    lsa.writeTo(out);
    return out.toBytes();
  }

  private static Lsa read(byte[] bytes) {
    return Lsa.read(new TlvReader(bytes).expect(Lsa.TYPE).children(), id -> null);
  }

  @Test
  void anLsaSurvivesTheWire() {
    Lsa read = read(bytesOf(LSA));
    assertThat(read.id).isEqualTo(LSA.id);
    assertThat(read.entries).isEqualTo(LSA.entries);
    assertThat(read.supersedes(LSA) || LSA.supersedes(read)).isFalse();
  }

  @Test
  void aPrefixOfLocalScopeIsRefused() {
    Lsa lsa =
        Lsa.of(
            LSA.id,
            1,
            List.of(new LsaEntry.Served(Name.of("/localhop/nfd"), 0, Duration.ZERO, false)));
    assertThatThrownBy(() -> read(bytesOf(lsa))).isInstanceOf(MalformedPacketException.class);
  }

  @Property(seed = "1", tries = 500)
  void aDamagedLsaIsRefusedOrPassedOnAsItWasRead(@ForAll long seed) {
    SplittableRandom random = new SplittableRandom(seed);
    byte[] bytes = bytesOf(LSA);
    bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
    Lsa lsa;
    try {
      lsa = read(bytes);
    } catch (MalformedPacketException e) {
      return;
    }
    assertThat(read(bytesOf(lsa)).entries).isEqualTo(lsa.entries);
  }
}
