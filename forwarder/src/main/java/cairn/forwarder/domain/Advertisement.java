package cairn.forwarder.domain;

import cairn.forwarder.domain.LsaEntry.Adjacency;
import cairn.forwarder.domain.LsaEntry.Summary;
import com.google.common.collect.Iterables;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** The newest pages of one router, and what they say of it and its links. */
final class Advertisement {
  final Map<Integer, Lsa> pages = new TreeMap<>();

  /** How many of its prefixes are taken in. */
  int prefixes;

  /** How many of its withdrawn prefixes are taken in. */
  int withdrawn;

  private final Map<Integer, List<LsaEntry>> aboutRouter = new TreeMap<>();
  private final Map<String, Adjacency> links = new TreeMap<>();
  private @Nullable Summary summary;

  /** Returns whether that changed its summary or links. */
  boolean put(Lsa page) {
    pages.put(page.id.number(), page);
    List<LsaEntry> now =
        page.statements.stream().filter(said -> !(said instanceof LsaEntry.OfPrefix)).toList();
    if (now.equals(aboutRouter.getOrDefault(page.id.number(), List.of()))) {
      return false;
    }
    aboutRouter.put(page.id.number(), now);
    links.clear();
    summary = null;
    for (LsaEntry statement : Iterables.concat(aboutRouter.values())) {
      if (statement instanceof Adjacency link) {
        links.put(link.neighbour(), link);
      } else {
        summary = (Summary) statement;
      }
    }
    return true;
  }

  void count(LsaEntry.OfPrefix entry, int change) {
    if (entry instanceof LsaEntry.Served) {
      prefixes += change;
    } else {
      withdrawn += change;
    }
  }

  @Nullable Summary summary() {
    return summary;
  }

  /** By neighbour; null if it leaves its links to the network file. */
  @Nullable Map<String, Adjacency> links() {
    return summary != null && summary.listsLinks() ? links : null;
  }
}
