package cairn.forwarder.domain.linkstate;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.TlvWriter;
import com.google.common.collect.ImmutableList;
import com.google.common.collect.Iterables;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * This router's advertisement while it is being edited. Entries are packed into LSAs and stay in
 * theirs, so that one change floods one LSA.
 */
final class OwnAdvertisement {
  /** A larger entry does not fit an LSA. */
  private static final int MAX_ENTRY_BYTES = 4000;

  /** An LSA of this size fits one Ethernet frame. */
  private static final int USUAL_LSA_BYTES = 1100;

  /** When each withdrawn prefix is to be forgotten, soonest first. */
  final Map<Name, Long> withdrawnUntil = new LinkedHashMap<>();

  /** The memory that those prefixes take. */
  long withdrawnBytes;

  private final String router;
  private final List<Draft> drafts = new ArrayList<>();
  private final Map<Object, Draft> draftBySubject = new LinkedHashMap<>();
  private final Set<String> neighbours = new HashSet<>();
  private final BitSet changed = new BitSet();

  /** The drafts before this one had no room when they were last tried. */
  private int firstOpen;

  OwnAdvertisement(String router) {
    this.router = router;
  }

  String router() {
    return router;
  }

  @Nullable LsaEntry get(Object subject) {
    Draft draft = draftBySubject.get(subject);
    return draft == null ? null : draft.entries.get(subject);
  }

  List<Name> prefixes() {
    return ImmutableList.copyOf(Iterables.filter(draftBySubject.keySet(), Name.class));
  }

  Set<String> neighbours() {
    return neighbours;
  }

  /** Starts from an LSA that the other routers already hold. */
  void restore(Lsa lsa) {
    Draft draft = draft(lsa.id.number());
    draft.version = lsa.version;
    lsa.entries.forEach(entry -> putIn(draft, entry));
    changed.clear(draft.number);
  }

  /**
   * Adds an entry, or replaces the one on the same subject. Returns false if there is no room for
   * it.
   */
  @CanIgnoreReturnValue
  boolean put(LsaEntry entry) {
    LsaEntry old = get(entry.subject());
    if (entry.equals(old)) {
      return true;
    }
    Draft draft =
        old == null ? draftWithRoomFor(sizeOf(entry)) : draftBySubject.get(entry.subject());
    if (draft == null) {
      return false;
    }
    putIn(draft, entry);
    return true;
  }

  private void putIn(Draft draft, LsaEntry entry) {
    LsaEntry old = draft.entries.put(entry.subject(), entry);
    draft.bytes += sizeOf(entry) - (old == null ? 0 : sizeOf(old));
    draftBySubject.put(entry.subject(), draft);
    changed.set(draft.number);
    if (entry instanceof LsaEntry.Adjacency link) {
      neighbours.add(link.neighbour());
    }
  }

  void remove(Object subject) {
    Draft draft = draftBySubject.remove(subject);
    if (draft != null) {
      neighbours.remove(subject);
      draft.bytes -= sizeOf(requireNonNull(draft.entries.remove(subject)));
      firstOpen = Math.min(firstOpen, draft.number);
      changed.set(draft.number);
    }
  }

  /**
   * Makes sure that the next version replaces this LSA, which the router sent before it restarted.
   */
  void supersede(Lsa stale) {
    Draft draft = draft(stale.id.number());
    draft.version = Math.max(draft.version, stale.version);
    changed.set(draft.number);
  }

  /** Returns new versions of the LSAs that have changed since the last call. */
  List<Lsa> takeChanged() {
    List<Lsa> lsas = new ArrayList<>();
    for (int number : changed.stream().toArray()) {
      Draft draft = drafts.get(number);
      lsas.add(Lsa.of(new Lsa.Id(router, number), ++draft.version, draft.entries.values()));
    }
    changed.clear();
    return lsas;
  }

  private @Nullable Draft draftWithRoomFor(int size) {
    for (; size <= MAX_ENTRY_BYTES && firstOpen < Lsa.MAX_COUNT; firstOpen++) {
      Draft draft = draft(firstOpen);
      if (draft.bytes == 0 || draft.bytes + size <= USUAL_LSA_BYTES) {
        return draft;
      }
    }
    return null;
  }

  private Draft draft(int number) {
    while (drafts.size() <= number) {
      drafts.add(new Draft(drafts.size()));
    }
    return drafts.get(number);
  }

  private static int sizeOf(LsaEntry entry) {
    TlvWriter out = new TlvWriter();
    entry.writeTo(out);
    return out.size();
  }

  /** The next version of one LSA. */
  private static final class Draft {
    final int number;
    final Map<Object, LsaEntry> entries = new LinkedHashMap<>();
    long version;
    int bytes;

    Draft(int number) {
      this.number = number;
    }
  }
}
