package cairn.tools.apps.endpoints;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.core.link.LinkFrame;
import cairn.forwarder.core.link.LinkHeaders;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.time.VirtualScheduler;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;

/** A download from a producer that is 10 ms away. */
class DownloadTest implements Download.Listener {
  private static final int SEGMENTS = 200;

  private final VirtualScheduler clock = new VirtualScheduler();
  private final Session session =
      new Session(
          clock, new SplittableRandom(1), (port, packet) -> answer(Interest.decode(packet).name()));
  private final List<Long> asked = new ArrayList<>();
  private final List<Long> delivered = new ArrayList<>();
  private final List<String> endings = new ArrayList<>();
  private Predicate<Long> isLost = number -> false;
  private boolean isCongested;
  private int inFlight;
  private int mostInFlight;

  @Test
  void windowGrowsToItsLimitAndNoFurther() {
    download();
    assertThat(mostInFlight).isEqualTo(16);
    assertThat(asked).hasSize(SEGMENTS);
    assertThat(endings).containsExactly("done");
  }

  @Test
  void congestionMarksKeepTheWindowSmall() {
    isCongested = true;
    download();
    assertThat(mostInFlight).isEqualTo(2);
    assertThat(endings).containsExactly("done");
  }

  @Test
  void onlyLostSegmentsAreAskedForAgainAndAllArriveInOrder() {
    Set<Long> losses = new HashSet<>(Set.of(0L, 50L, 199L));
    isLost = losses::remove;
    download();
    assertThat(asked).hasSize(SEGMENTS + 3);
    assertThat(delivered).isEqualTo(LongStream.range(0, SEGMENTS).boxed().toList());
  }

  @Test
  void segmentThatNeverComesEndsItOnceWithNothingAfterTheGap() {
    isLost = number -> number == 50;
    download();
    assertThat(endings).containsExactly("/a/v=1/seg=50: no answer");
    assertThat(delivered).hasSize(50);
    assertThat(Duration.ofNanos(clock.now()))
        .isBetween(Duration.ofSeconds(5), Duration.ofSeconds(10));
  }

  private void download() {
    new Download(session, new Segments(Name.of("/a/v=1"), false), 16, Duration.ofSeconds(5), this)
        .start();
    while (endings.isEmpty()) {
      assertThat(clock.step()).isTrue();
    }
  }

  private void answer(Name name) {
    asked.add(name.segment());
    if (isLost.test(name.segment())) {
      return;
    }
    mostInFlight = Math.max(mostInFlight, ++inFlight);
    LinkHeaders headers = new LinkHeaders();
    headers.congestionMark = isCongested ? 1 : 0;
    byte[] data = new DataBuilder(name).finalSegment(SEGMENTS - 1).encode();
    clock.schedule(
        10_000_000,
        () -> {
          inFlight--;
          session.receive(0, LinkFrame.whole(data, headers));
        });
  }

  @Override
  public Optional<String> faultOf(Data data) {
    return Optional.empty();
  }

  @Override
  public void onSegment(Data segment, double share) {
    delivered.add(segment.name().segment());
  }

  @Override
  public void onDone() {
    endings.add("done");
  }

  @Override
  public void onFailure(Name segment, String reason) {
    endings.add(segment + ": " + reason);
  }
}
