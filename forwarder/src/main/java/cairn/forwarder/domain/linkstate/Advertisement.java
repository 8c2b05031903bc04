package cairn.forwarder.domain.linkstate;

import cairn.forwarder.domain.linkstate.LsaEntry.Adjacency;
import cairn.forwarder.domain.linkstate.LsaEntry.OfPrefix;
import cairn.forwarder.domain.linkstate.LsaEntry.Served;
import cairn.forwarder.domain.linkstate.LsaEntry.Summary;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The newest LSAs of one router, and what they say about its links. */
final class Advertisement {
  final Map<Integer, Lsa> lsas = new TreeMap<>();

  private final Map<String, Adjacency> links = new TreeMap<>();
  private @Nullable Summary summary;
  private int servedCount;
  private int withdrawnCount;

  Advertisement copy() {
    Advertisement copy = new Advertisement();
    lsas.values().forEach(copy::put);
    copy.servedCount = servedCount;
    copy.withdrawnCount = withdrawnCount;
    return copy;
  }

  /** Adds or replaces an LSA, and returns whether that changed the router's summary or links. */
  @CanIgnoreReturnValue
  boolean put(Lsa lsa) {
    Lsa old = lsas.put(lsa.id.number(), lsa);
    if (linkEntriesOf(lsa).equals(old == null ? List.of() : linkEntriesOf(old))) {
      return false;
    }
    links.clear();
    summary = null;
    for (Lsa each : lsas.values()) {
      for (LsaEntry entry : each.entries) {
        if (entry instanceof Adjacency link) {
          links.put(link.neighbour(), link);
        } else if (entry instanceof Summary found) {
          summary = found;
        }
      }
    }
    return true;
  }

  private static List<LsaEntry> linkEntriesOf(Lsa lsa) {
    return lsa.entries.stream().filter(entry -> !(entry instanceof OfPrefix)).toList();
  }

  /**
   * How many of this router's prefixes of the same kind, served or withdrawn, the database holds.
   */
  int countLike(OfPrefix entry) {
    return entry instanceof Served ? servedCount : withdrawnCount;
  }

  void addToCount(OfPrefix entry, int change) {
    if (entry instanceof Served) {
      servedCount += change;
    } else {
      withdrawnCount += change;
    }
  }

  @Nullable Summary summary() {
    return summary;
  }

  /** The router's links by neighbour, or null while its summary has not arrived. */
  @Nullable Map<String, Adjacency> links() {
    return summary == null ? null : links;
  }
}
