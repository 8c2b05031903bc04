package cairn.tools.lab.scenario;

import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/** Several generators in one workload, side by side or one after another. */
record MixSource(List<Part> parts) implements RequestSource {
  /**
   * One generator, which runs between two times, in nanoseconds from the start of the workload.
   *
   * @param rate requests a second, for a generator that does not time its own
   * @param sizes null if the objects have the workload's sizes
   */
  record Part(
      RequestSource source, double rate, long from, long until, @Nullable ObjectSizes sizes) {}

  @Override
  public boolean lacksSizes() {
    return parts.stream().anyMatch(part -> part.sizes == null);
  }

  @Override
  public Cursor open(SplittableRandom random) {
    long sizeSeed = random.nextLong();
    List<Running> running =
        parts.stream().map(part -> new Running(part, random.split(), sizeSeed)).toList();
    return () -> Collections.min(running, Comparator.comparingLong(Running::due)).take();
  }

  /** A part with its next request. */
  private static final class Running {
    private final Part part;
    private final SplittableRandom gaps;
    private final Cursor cursor;
    private final long sizeSeed;
    private Fetch next;

    Running(Part part, SplittableRandom random, long sizeSeed) {
      this.part = part;
      this.sizeSeed = sizeSeed;
      gaps = random.split();
      cursor = part.source.open(random);
      next = draw(part.from);
    }

    long due() {
      return next.nanos() < part.until ? next.nanos() : Long.MAX_VALUE;
    }

    Fetch take() {
      Fetch taken = next;
      next = draw(taken.nanos());
      return taken;
    }

    private Fetch draw(long previous) {
      Fetch fetch = cursor.next();
      return new Fetch(
          fetch.nanos() == UNTIMED
              ? previous + Arrivals.gapNanos(gaps, part.rate)
              : part.from + fetch.nanos(),
          fetch.router(),
          fetch.name(),
          1,
          part.sizes == null ? UNSIZED : part.sizes.bytesOf(fetch.name(), sizeSeed));
    }
  }
}
