package cairn.strategies.marking;

import cairn.forwarder.caching.CachingStrategy;
import cairn.forwarder.caching.Delivery;
import cairn.forwarder.caching.Request;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.packet.Marks;
import cairn.forwarder.packet.Name;
import cairn.strategies.demand.NameRate;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Keeps the names that it has marked. Others may use spare room, and never displace those. */
public abstract class MarkingStrategy implements CachingStrategy {
  protected final StrategyContext context;
  private final MarkTable table;
  private List<NameRate> marked = List.of();

  /** The packet about to be stored, and the marked name that it answers. */
  private @Nullable Name arriving;

  private Name arrivingKey = Name.ROOT;

  protected MarkingStrategy(StrategyContext context) {
    this.context = context;
    table = new MarkTable(context);
  }

  /** The name under which a request is counted and marked. */
  protected abstract Name keyOf(Name name);

  /** A packet answered a request, from the store or from upstream. */
  protected void onAnswer(Name key, Name packet) {}

  /** The names marked now, with their sizes. Immutable. */
  protected final List<NameRate> marked() {
    return marked;
  }

  /** Marks these names and no others. Any that would not fit in the store are left out. */
  protected final void mark(List<NameRate> wanted) {
    List<NameRate> fitting = new ArrayList<>();
    int left = context.store().capacity();
    boolean hasObjects = false;
    for (NameRate entry : wanted) {
      if (entry.size() <= left) {
        left -= entry.size();
        fitting.add(entry);
        hasObjects |= entry.size() > 1;
      }
    }
    marked = List.copyOf(fitting);
    table.replace(marked);
    if (hasObjects) {
      context.store().names().forEach(packet -> table.adopt(keyOf(packet), packet));
    }
  }

  @Override
  public final Marks onHit(Request request, Name dataName) {
    Name key = keyOf(request.name());
    onAnswer(key, dataName);
    // A packet that is marked under its own name was kept when it was marked or stored.
    if (key.size() != dataName.size()) {
      table.adopt(key, dataName);
    }
    return Marks.NONE;
  }

  @Override
  public final boolean shouldStore(Delivery delivery) {
    Name key = keyOf(delivery.request().name());
    onAnswer(key, delivery.name());
    if (key.size() != delivery.name().size() && !table.isMarked(key)) {
      key = keyOf(delivery.name());
    }
    if (table.isMarked(key)) {
      table.expect(key, delivery.name());
      arriving = delivery.name();
      arrivingKey = key;
    }
    return true;
  }

  @Override
  public final void onStored(Name name) {
    if (name.equals(arriving)) {
      arriving = null;
      table.keepFresh(arrivingKey, name);
    }
  }

  @Override
  public final Map<Name, String> notes() {
    return table.notes();
  }
}
