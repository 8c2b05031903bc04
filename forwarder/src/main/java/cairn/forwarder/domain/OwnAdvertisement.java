package cairn.forwarder.domain;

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

/** What this router says of itself, packed into pages so that one change floods one page. */
final class OwnAdvertisement {
  /** A statement of more than this fits no page. */
  static final int MAX_STATEMENT_BYTES = 4000;

  /** A page of this size crosses an Ethernet in one frame. */
  private static final int USUAL_PAGE_BYTES = 1100;

  /** When each withdrawn prefix is to be forgotten, soonest first. */
  final Map<Name, Long> withdrawnUntil = new LinkedHashMap<>();

  private final String router;
  private final List<Draft> drafts = new ArrayList<>();
  private final Map<Object, Draft> draftBySubject = new LinkedHashMap<>();
  private final Set<String> neighbours = new HashSet<>();
  private final BitSet changed = new BitSet();

  /** No page before this had room when it was last tried. */
  private int firstOpen;

  private boolean isOutdone;

  OwnAdvertisement(String router) {
    this.router = router;
  }

  String router() {
    return router;
  }

  @Nullable LsaEntry get(Object subject) {
    Draft draft = draftBySubject.get(subject);
    return draft == null ? null : draft.statements.get(subject);
  }

  List<Name> prefixes() {
    return ImmutableList.copyOf(Iterables.filter(draftBySubject.keySet(), Name.class));
  }

  Set<String> neighbours() {
    return neighbours;
  }

  /** Whether the domain has been found to hold pages from before a restart. */
  boolean isOutdone() {
    return isOutdone;
  }

  /** Adds a statement, or replaces that on the same subject. False if there is no room for it. */
  @CanIgnoreReturnValue
  boolean put(LsaEntry statement) {
    LsaEntry old = get(statement.subject());
    if (statement.equals(old)) {
      return true;
    }
    int size = sizeOf(statement);
    Draft draft = old == null ? draftWithRoomFor(size) : draftBySubject.get(statement.subject());
    if (draft == null) {
      return false;
    }
    draft.statements.put(statement.subject(), statement);
    draft.bytes += size - (old == null ? 0 : sizeOf(old));
    draftBySubject.put(statement.subject(), draft);
    changed.set(draft.number);
    if (statement instanceof LsaEntry.Adjacency link) {
      neighbours.add(link.neighbour());
    }
    return true;
  }

  void remove(Object subject) {
    Draft draft = draftBySubject.remove(subject);
    if (draft != null) {
      neighbours.remove(subject);
      draft.bytes -= sizeOf(requireNonNull(draft.statements.remove(subject)));
      firstOpen = Math.min(firstOpen, draft.number);
      changed.set(draft.number);
    }
  }

  /** Makes the next version of a page newer than this one, which dates from before a restart. */
  void outdo(Lsa stale) {
    isOutdone = true;
    Draft draft = draft(stale.id.number());
    draft.version = Math.max(draft.version, stale.version);
    changed.set(draft.number);
  }

  /** New versions of the pages that have changed since the last call. */
  List<Lsa> takeChanged() {
    List<Lsa> pages = new ArrayList<>();
    for (int number : changed.stream().toArray()) {
      Draft draft = drafts.get(number);
      pages.add(Lsa.of(new Lsa.Id(router, number), ++draft.version, draft.statements.values()));
    }
    changed.clear();
    return pages;
  }

  private @Nullable Draft draftWithRoomFor(int size) {
    for (; size <= MAX_STATEMENT_BYTES && firstOpen < Lsa.MAX_COUNT; firstOpen++) {
      Draft draft = draft(firstOpen);
      if (draft.bytes == 0 || draft.bytes + size <= USUAL_PAGE_BYTES) {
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

  private static int sizeOf(LsaEntry statement) {
    TlvWriter out = new TlvWriter();
    statement.writeTo(out);
    return out.size();
  }

  private static final class Draft {
    final int number;
    final Map<Object, LsaEntry> statements = new LinkedHashMap<>();
    long version;
    int bytes;

    Draft(int number) {
      this.number = number;
    }
  }
}
