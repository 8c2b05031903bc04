package cairn.integration.fuzz;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.bench.TestDomain;
import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.link.Frame;
import cairn.forwarder.daemon.transport.TlvFramer;
import cairn.forwarder.packet.TlvWriter;
import com.google.common.hash.Hashing;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** A stream of frames through the pipelines, from an application and from a trusted neighbour. */
final class LinkTarget implements Target {
  private static final List<String> STRATEGIES =
      List.of(
          "lcd",
          "probcache",
          "cl4m",
          "random-choice",
          "{name: hash-routing, scheme: symmetric}",
          "{name: hash-routing, scheme: multicast}");

  @Override
  public List<byte[]> seeds() {
    List<byte[]> seeds = new ArrayList<>();
    new PacketTarget().seeds().forEach(packet -> seeds.add(Target.choosing(0, packet)));
    for (int strategy = 0; strategy < STRATEGIES.size(); strategy++) {
      TestDomain domain = Domains.running(STRATEGIES.get(strategy));
      TlvWriter heard = new TlvWriter();
      domain.setTap(
          (from, to, frame) -> {
            if (to == 1 && frame.kind() != Frame.Kind.CONTROL) {
              heard.raw(frame.toBytes());
            }
            return true;
          });
      Stream.of("/o/1", "/o/2", "/o/3").forEach(name -> domain.fetch("r0", name));
      seeds.add(Target.choosing(strategy, heard.toBytes()));
    }
    return seeds;
  }

  @Override
  public void take(byte[] input) {
    TestDomain domain = Domains.running(Target.choose(input, STRATEGIES));
    for (Face face :
        List.of(domain.face("r1", "r0"), domain.face("r1", "r2"), domain.attach("r1").face())) {
      new TlvFramer(face::receive, () -> {}).feed(ByteBuffer.wrap(Target.rest(input)));
    }
    domain.advance(Duration.ofMillis(600));
    Domains.assertNoStrategyThrew(domain);
    assertThat(domain.fetch("r0", "/o/" + Hashing.sha256().hashBytes(input)))
        .as("the routers still deliver")
        .isTrue();
  }
}
