package cairn.forwarder.core.plugin.hosting;

import static com.google.common.base.Preconditions.checkState;

import cairn.forwarder.caching.Store;
import cairn.forwarder.core.store.ContentStore;
import cairn.forwarder.core.store.disk.DiskLimits;
import cairn.forwarder.packet.Name;
import com.google.common.math.LongMath;
import com.google.common.primitives.Ints;
import java.util.Comparator;
import java.util.List;

/** The Content Store as one caching strategy sees it, with the limits of its prefix's share. */
final class StrategyStore implements Store {
  private final HostedStrategy owner;
  private final StrategyTable table;
  private final Name share;
  private final int capacity;

  StrategyStore(HostedStrategy owner, StrategyTable table) {
    this.owner = owner;
    this.table = table;
    this.share =
        table.storeSize.shares().keySet().stream()
            .filter(prefix -> prefix.isPrefixOf(owner.prefix))
            .max(Comparator.comparingInt(Name::size))
            .orElse(Name.ROOT);
    this.capacity =
        (int)
            ContentStore.portion(
                table.store.fitted(table.storeSize.capacity()), share, table.storeSize.shares());
  }

  @Override
  public int capacity() {
    if (capacity == 0 || table.storeSize.diskBytes() == 0) {
      return capacity;
    }
    long room = DiskLimits.of(table.storeSize.diskBytes()).roomBeside(size(), bytes());
    return Math.max(capacity, Ints.saturatedCast(size() + room));
  }

  @Override
  public long maxBytes() {
    long inMemory =
        ContentStore.portion(
            table.store.fittedBytes(table.storeSize.maxBytes()), share, table.storeSize.shares());
    return inMemory == 0 ? 0 : LongMath.saturatedAdd(inMemory, table.storeSize.diskBytes());
  }

  @Override
  public long bytes() {
    return table.store.bytesOfShare(owner.prefix);
  }

  @Override
  public int size() {
    return table.store.sizeOfShare(owner.prefix);
  }

  @Override
  public boolean contains(Name name) {
    return table.store.contains(name);
  }

  @Override
  public List<Name> names() {
    return table
        .store
        .names(owner.prefix)
        .filter(name -> owner.equals(table.strategyFor(name)))
        .toList();
  }

  @Override
  public boolean keep(Name name) {
    return changeableStore().keep(name, true);
  }

  @Override
  public void release(Name name) {
    changeableStore().keep(name, false);
  }

  @Override
  public void drop(Name name) {
    if (changeableStore().drop(name)) {
      owner.countEviction(() -> name);
    }
  }

  private ContentStore changeableStore() {
    checkState(!table.evicting, "the store cannot be changed from onEviction");
    return table.store;
  }
}
