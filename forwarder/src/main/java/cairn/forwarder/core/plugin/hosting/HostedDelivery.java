package cairn.forwarder.core.plugin.hosting;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import cairn.forwarder.caching.Delivery;
import cairn.forwarder.caching.Request;
import cairn.forwarder.core.link.LinkHeaders;
import cairn.forwarder.core.store.ContentStore;
import cairn.forwarder.core.table.InRecord;
import cairn.forwarder.core.table.OutRecord;
import cairn.forwarder.core.table.PitEntry;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Marks;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.time.Scheduler;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The {@link Delivery} of one Data that passes through this router. It is shown to the strategy
 * once for each waiting request, and collects the strategy's answers.
 */
public final class HostedDelivery implements Delivery {
  private final ContentStore store;
  private final Scheduler clock;
  private final @Nullable PitEntry entry;
  private final Data data;
  private final Marks marks;
  private final boolean noCache;
  private final boolean isFromOrigin;

  /** A purge that begins while the Data is being verified changes this count, and keeps it out. */
  private final long erasures;

  /** When the Data reached the first Cairn router, on this router's clock. */
  private final long firstSeenAt;

  private @Nullable HostedRequest request;
  private Marks onwardMarks;
  private boolean wanted;
  private double cost = Double.NaN;

  HostedDelivery(
      StrategyTable table, @Nullable PitEntry entry, Data data, Marks marks, LinkHeaders headers) {
    this.store = table.store;
    this.clock = table.scheduler;
    this.entry = entry;
    this.data = data;
    this.marks = marks;
    this.noCache = headers.noCache;
    this.isFromOrigin = !headers.fromStore && !headers.joined;
    this.erasures = store.embargo().erasures();
    this.onwardMarks = marks;
    this.firstSeenAt = clock.now() - headers.ageMillis * 1_000_000;
  }

  void setRequest(HostedRequest next) {
    request = next;
    onwardMarks = marks;
  }

  void want() {
    wanted = true;
  }

  /**
   * Records the fetch time as the Data's cost, if an eviction policy may ask for it and the
   * strategy has set none.
   */
  void recordFetchTime() {
    if (store.metadata().areWanted() && Double.isNaN(cost)) {
      cost = fetchTime().toNanos() / 1e6;
    }
  }

  boolean insert(long stamp) {
    recordFetchTime();
    // Verification can delay this call, and the Data ages meanwhile.
    return store.insert(data, clock.now() - firstSeenAt, stamp, cost, entry == null);
  }

  boolean wasShown() {
    return request != null;
  }

  boolean isWanted() {
    return wanted;
  }

  Data data() {
    return data;
  }

  Marks onwardMarks() {
    return onwardMarks;
  }

  @Override
  public Name name() {
    return data.name();
  }

  @Override
  public int size() {
    return data.size();
  }

  @Override
  public long lastSegment() {
    return data.lastSegment();
  }

  @Override
  public Duration freshness() {
    return Duration.ofMillis(data.freshnessMillis());
  }

  @Override
  public boolean isFromOrigin() {
    return isFromOrigin;
  }

  @Override
  public Duration fetchTime() {
    if (entry == null) {
      return Duration.ZERO;
    }
    // A copy that another router sends here has no out-record, so its fetch is timed from when the
    // request arrived.
    InRecord first = entry.firstIn();
    long sentAt =
        first == null || entry.firstOut() != null
            ? Long.MIN_VALUE
            : first.expiresAt() - first.interest().lifetimeMillis() * 1_000_000;
    for (OutRecord out = entry.firstOut(); out != null; out = out.next()) {
      sentAt = Math.max(sentAt, out.sentAt());
    }
    return sentAt == Long.MIN_VALUE ? Duration.ZERO : Duration.ofNanos(clock.now() - sentAt);
  }

  @Override
  public void setCost(double value) {
    checkArgument(Float.isFinite((float) value), "a cost must be finite, not %s", value);
    cost = value;
  }

  @Override
  public Request request() {
    return requireNonNull(request);
  }

  @Override
  public Marks marks() {
    return marks;
  }

  @Override
  public void mark(Marks value) {
    onwardMarks = requireNonNull(value);
  }

  @Override
  public boolean isStorable() {
    return !noCache && erasures == store.embargo().erasures() && store.canStore(data);
  }

  @Override
  public @Nullable Name victim() {
    return isStorable() ? store.victimOf(data) : null;
  }
}
