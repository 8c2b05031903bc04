package cairn.forwarder.hosting;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.caching.Delivery;
import cairn.forwarder.caching.Request;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Marks;
import cairn.forwarder.packet.Name;
import cairn.forwarder.table.ContentStore;
import cairn.forwarder.table.InRecord;
import org.jspecify.annotations.Nullable;

/** One Data passing through this router, shown to its strategy once for each request that waits. */
public final class Passage implements Delivery {
  private final ContentStore store;
  private final Data data;
  private final Marks marks;
  private final boolean noCache;
  private @Nullable InRecord request;
  private Marks onwardMarks;
  private boolean wanted;

  Passage(ContentStore store, Data data, Marks marks, boolean noCache) {
    this.store = store;
    this.data = data;
    this.marks = marks;
    this.noCache = noCache;
    this.onwardMarks = marks;
  }

  void turnTo(InRecord next) {
    request = next;
    onwardMarks = marks;
  }

  void want() {
    wanted = true;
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
    return !noCache && store.canStore(data);
  }

  @Override
  public @Nullable Name victim() {
    return isStorable() ? store.victimOf(data) : null;
  }
}
