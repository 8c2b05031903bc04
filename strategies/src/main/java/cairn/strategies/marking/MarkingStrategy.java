package cairn.strategies.marking;

import cairn.forwarder.caching.CachingStrategy;
import cairn.forwarder.caching.Delivery;
import cairn.forwarder.caching.Request;
import cairn.forwarder.caching.Store;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.packet.Marks;
import cairn.forwarder.packet.Name;
import cairn.strategies.coordination.Directory;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The base of the strategies that choose objects to keep, which they <i>mark</i> (Li et al. 2012).
 * Other objects may use spare room, but never displace a marked one. In the paper's terms, a mark
 * is in the state <i>replication</i> until its object passes and is stored, and then in the state
 * <i>update</i>.
 */
public abstract class MarkingStrategy implements CachingStrategy {
  /**
   * The largest store that is searched for newly marked objects. Listing a larger one would hold up
   * forwarding, so there a copy is pinned at its next hit.
   */
  private static final int MAX_LISTED = 4096;

  protected final StrategyContext context;
  private final MarkTable table;
  private Map<Long, Name> names = Map.of();

  // The marked packet that is about to be stored, and its object's key.
  private @Nullable Name arriving;
  private long arrivingKey;

  protected MarkingStrategy(StrategyContext context) {
    this.context = context;
    table = new MarkTable(context, context.get(MarkingSettings.LIFETIME), this::keyOf);
  }

  /** The name of the object or range under which a packet is marked. */
  protected abstract Name objectOf(Name packet);

  protected abstract long keyOf(Name packet);

  /** Called when a request has been answered, whether from the store or from upstream. */
  protected void onAnswer(Request request) {}

  protected final Directory marked() {
    return table.directory();
  }

  /**
   * Marks the objects that the directory assigns to this router. {@code known} gives the names of
   * any of its keys that the caller knows.
   */
  protected final void mark(Directory directory, Map<Long, Name> known) {
    names = known;
    Store store = context.store();
    table.follow(directory, (store.size() <= MAX_LISTED ? store.names() : known.values()).stream());
  }

  protected boolean shouldStoreUnmarked(Delivery delivery) {
    return true;
  }

  @Override
  public final Marks onHit(Request request, Name dataName) {
    onAnswer(request);
    table.keep(keyOf(request.name()), dataName);
    return Marks.NONE;
  }

  @Override
  public final boolean shouldStore(Delivery delivery) {
    Request request = delivery.request();
    onAnswer(request);
    long key = keyOf(request.name());
    key = request.canBePrefix() && table.sizeOf(key) == 0 ? keyOf(delivery.name()) : key;
    if (!table.makeRoom(key, delivery.name())) {
      return shouldStoreUnmarked(delivery);
    }
    arriving = delivery.name();
    arrivingKey = key;
    return true;
  }

  @Override
  public final void onStored(Name name) {
    if (name.equals(arriving)) {
      table.keep(arrivingKey, name);
    }
  }

  /** A plan has only keys, so a mark may have no known name until its object is stored. */
  @Override
  public final Map<Name, String> notes() {
    Map<Name, String> notes = new LinkedHashMap<>();
    for (long key : table.ownKeys().toList()) {
      Optional<Name> held = table.packetOf(key).map(this::objectOf);
      Name unnamed = context.prefix().append("key-" + Long.toHexString(key));
      notes.put(
          held.orElse(names.getOrDefault(key, unnamed)), held.isEmpty() ? "replication" : "update");
    }
    return notes;
  }
}
