package cairn.forwarder.core.store;

import cairn.forwarder.core.store.ContentStore.StoredEntry;
import cairn.forwarder.core.store.common.Trust;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.Name;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What holds the Content Store's packets: memory alone, or memory in front of a disk. Each method
 * is described at the {@link ContentStore} method that calls it.
 */
interface Tier {
  @Nullable Data find(Interest interest);

  boolean mayFindOnDisk(Interest interest);

  void findOnDisk(Interest interest, long timeoutNanos, Consumer<@Nullable Data> then);

  /** The stale time of the Data that was found last. */
  long lastHitStaleAt();

  boolean canStore(Data data);

  @Nullable Name victimOf(Data data);

  boolean insert(Data data, EntryDetails details);

  void setTrust(Trust trust);

  boolean contains(Name name);

  boolean hasGoneStale(Name name);

  boolean keep(Name name, boolean keep);

  void releaseIf(Predicate<Name> chosen);

  boolean drop(Name name);

  int erase(Name prefix, int limit);

  void whenLoaded(Runnable task);

  void forceErasures(Consumer<Boolean> then);

  boolean holdsUnder(Name prefix);

  void browseAll(Name prefix, int limit, Consumer<Stream<StoredEntry>> then);

  Stream<Name> names(Name prefix);

  int size();

  long bytes();

  int sizeOfShare(Name name);

  long bytesOfShare(Name name);
}
