package cairn.forwarder.core.plugin.hosting;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.caching.Domain;
import cairn.forwarder.caching.Route;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.MalformedPacketException;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Scopes;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvWriter;
import cairn.forwarder.util.accounting.Counter;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Decides which of the strategies' prefetches are sent, and holds them to the router's rate.
 *
 * <p>A prefetch made for a MustBeFresh request is itself MustBeFresh. Otherwise it could take a
 * stale copy from an NFD, which tells no age, and that copy would be stored as fresh. While a
 * strategy handles a request, its prefetches follow that request. At other times, such as in a
 * timer, the router cannot tell which request they are for, so they are MustBeFresh if there may
 * ever have been such a request.
 */
public final class Prefetches {
  /** Where messages that ask for a prefetch go. No strategy's name makes an empty component. */
  static final int TOPIC = (int) Name.ROOT.append("").crc32();

  // The flags in the first byte of such a message, which the name follows.
  private static final int FROM_SENDER = 1;
  private static final int MUST_BE_FRESH = 2;

  /** The pipeline's side. */
  public interface Sender {
    boolean isPending(Interest interest);

    void send(Interest interest, Route route);
  }

  final LastSegments lastSegments = new LastSegments();
  private final StrategyTable table;
  private final Set<Name> queued = new HashSet<>();
  private @Nullable Sender sender;
  private int rate;
  private boolean isHandlingPlainRequest;
  private boolean mayHaveFreshRequests;

  /** At most a second's worth. */
  private double tokens;

  private long filledAt;

  Prefetches(StrategyTable table) {
    this.table = table;
  }

  public void setSender(Sender value) {
    sender = value;
  }

  public void setRate(int perSecond) {
    tokens = perSecond == rate ? tokens : perSecond;
    rate = perSecond;
  }

  /** Notes that a strategy is about to handle this request, until {@link #endRequest}. */
  void beginRequest(Interest interest) {
    isHandlingPlainRequest = !interest.mustBeFresh();
    mayHaveFreshRequests |= interest.mustBeFresh();
  }

  void endRequest() {
    isHandlingPlainRequest = false;
  }

  /** Notes a strategy's message, which may tell of a MustBeFresh request at another router. */
  void onStrategyMessage() {
    mayHaveFreshRequests = true;
  }

  private boolean mustBeFresh() {
    return mayHaveFreshRequests && !isHandlingPlainRequest;
  }

  boolean fetch(Name name, Route route) {
    return fetch(name, route, mustBeFresh());
  }

  @CanIgnoreReturnValue
  private boolean fetch(Name name, Route route, boolean mustBeFresh) {
    long last = lastSegments.lastSegment(name);
    boolean isStored = table.store.contains(name.withoutDigest());
    if (table.storeSize.capacity() == 0
        || !isFetchable(name)
        || (last >= 0 && name.segment() > last)
        || (isStored && !table.store.hasGoneStale(name))
        || queued.contains(name)) {
      return false;
    }
    Sender pipeline = requireNonNull(sender);
    Interest interest =
        new InterestBuilder(name).mustBeFresh(mustBeFresh || isStored).nonce(0).build();
    if (pipeline.isPending(interest) || !takeToken()) {
      return false;
    }
    // The caller may be in the middle of a pipeline.
    queued.add(name);
    table.scheduler.execute(
        () -> {
          queued.remove(name);
          pipeline.send(interest, route);
        });
    return true;
  }

  boolean fetchAt(@Nullable IntFunction<Domain> domainByTopic, int router, Name name) {
    Domain domain = domainByTopic == null ? null : domainByTopic.apply(TOPIC);
    if (domain == null || !domain.isLive(router) || !isFetchable(name)) {
      return false;
    }
    if (router == domain.self()) {
      return fetch(name, Route.byFib());
    }
    boolean isAllowed = takeToken();
    if (isAllowed) {
      int flags =
          (table.store.contains(name) ? FROM_SENDER : 0) | (mustBeFresh() ? MUST_BE_FRESH : 0);
      domain.send(router, new TlvWriter().varNumber(flags).raw(name.toBytes()).toBytes());
    }
    return isAllowed;
  }

  void onMessage(int from, byte[] message) {
    try {
      if (message.length == 0) {
        throw new MalformedPacketException("the message is empty");
      }
      fetch(
          Name.fromBytes(Arrays.copyOfRange(message, 1, message.length)),
          (message[0] & FROM_SENDER) != 0 ? Route.toCache(from) : Route.byFib(),
          (message[0] & MUST_BE_FRESH) != 0);
    } catch (MalformedPacketException e) {
      table.counters.count(Counter.MESSAGES_REFUSED);
    }
  }

  private static boolean isFetchable(Name name) {
    return name.size() > 0 && name.byteSize() < Tlv.MAX_PACKET_SIZE - 64 && Scopes.isContent(name);
  }

  private boolean takeToken() {
    long now = table.scheduler.now();
    tokens = Math.min(rate, tokens + (now - filledAt) / 1e9 * rate);
    filledAt = now;
    if (tokens < 1) {
      table.counters.count(Counter.PREFETCHES_REFUSED);
      return false;
    }
    tokens--;
    return true;
  }
}
