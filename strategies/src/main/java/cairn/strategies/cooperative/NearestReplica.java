package cairn.strategies.cooperative;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import cairn.forwarder.caching.CachingStrategy;
import cairn.forwarder.caching.Delivery;
import cairn.forwarder.caching.Domain;
import cairn.forwarder.caching.Parameter;
import cairn.forwarder.caching.Request;
import cairn.forwarder.caching.Route;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.packet.Name;
import cairn.strategies.messages.MessageReader;
import cairn.strategies.messages.MessageWriter;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * Yang's baseline: each router stores what its own consumers fetch, and a miss goes to the nearest
 * router whose summary lists the name. A summary is the sorted 28-bit hashes of a store's names.
 */
final class NearestReplica implements CachingStrategy {
  static final Parameter<Duration> PERIOD =
      Parameter.duration(
          "period", Duration.ofSeconds(5), "how often a router sends the others its summary");

  private static final int HASH_BITS = 28;

  /** At up to four bytes each, these fit in a message. */
  private static final int MAX_HASHES = 1_000_000;

  /** A summary that has not changed is sent again after this many periods, in case it was lost. */
  private static final int REMINDER_GAP = 12;

  private enum Message {
    SUMMARY
  }

  private final StrategyContext context;
  private final Domain domain;
  private final Map<Integer, int[]> summaries = new TreeMap<>();
  private boolean changed = true;
  private int periodsSilent;

  NearestReplica(StrategyContext context, Domain domain) {
    this.context = context;
    this.domain = domain;
    context.every(context.get(PERIOD), this::announce);
  }

  @Override
  public Route onMiss(Request request) {
    if (request.source() != Request.Source.CONSUMER) {
      return Route.byFib();
    }
    int hash = hashOf(request.name());
    return Nearest.route(
        domain,
        request.name(),
        summaries.keySet(),
        router -> Arrays.binarySearch(requireNonNull(summaries.get(router)), hash) >= 0);
  }

  @Override
  public boolean shouldStore(Delivery delivery) {
    return delivery.request().source() == Request.Source.CONSUMER;
  }

  @Override
  public void onStored(Name name) {
    changed = true;
  }

  @Override
  public void onDomainChange() {
    summaries.keySet().removeIf(router -> !domain.isLive(router));
    changed = true;
  }

  @Override
  public void onMessage(int fromRouter, byte[] message) {
    MessageReader in = new MessageReader(message);
    in.kind(Message.class);
    int[] hashes = in.rising(1 << HASH_BITS);
    in.end();
    checkArgument(hashes.length <= MAX_HASHES, "a summary has over %s names", MAX_HASHES);
    summaries.put(fromRouter, hashes);
  }

  private void announce() {
    if (context.store().capacity() == 0 || (!changed && ++periodsSilent < REMINDER_GAP)) {
      return;
    }
    changed = false;
    periodsSilent = 0;
    List<Name> names = context.store().names();
    context.offload(
        () -> summaryOf(names),
        summary ->
            IntStream.range(0, domain.network().size())
                .filter(router -> router != domain.self() && domain.isLive(router))
                .forEach(router -> domain.send(router, summary)));
  }

  private static byte[] summaryOf(List<Name> names) {
    int[] hashes =
        names.stream()
            .limit(MAX_HASHES)
            .mapToInt(NearestReplica::hashOf)
            .sorted()
            .distinct()
            .toArray();
    return new MessageWriter(Message.SUMMARY).rising(hashes).toBytes();
  }

  private static int hashOf(Name name) {
    return (int) (name.fingerprint(0) >>> (Long.SIZE - HASH_BITS));
  }
}
