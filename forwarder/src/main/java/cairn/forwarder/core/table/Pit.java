package cairn.forwarder.core.table;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.face.FaceTable;
import cairn.forwarder.core.table.PitEntry.Kind;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Counters;
import cairn.forwarder.util.accounting.Limits;
import cairn.forwarder.util.time.Alarm;
import cairn.forwarder.util.time.Scheduler;
import cairn.forwarder.util.time.SlicedTask;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * The Pending Interest Table. It is a chained hash table, keyed by the hash of the Data name that
 * each entry asks for. {@link ExpiryHeap} expires the entries, and {@link PitQuota} limits how much
 * of the table one face may use.
 */
public final class Pit {
  /** Entries for one name that differ by digest or hint share a chain, which must stay short. */
  private static final int MAX_VARIANTS = 64;

  /** A sweep reads the whole table, so it is delayed this long to serve several causes at once. */
  private static final long SWEEP_DELAY_NANOS = 100_000_000;

  private final Scheduler clock;
  private final Counters counters;
  private final ConsumerRequests consumerRequests;
  private final DeadNonces deadNonces;
  private final PitQuota quota;
  private final ExpiryHeap heap = new ExpiryHeap();
  private final Alarm expiry;
  private final PitSweep freeClosed;
  private final PitSweep freeOverShare;
  private @Nullable PitEntry[] buckets = new PitEntry[16];
  private int prefixEntries;

  public Pit(FaceTable faces, Scheduler clock, Counters counters, Limits limits) {
    this.clock = clock;
    this.counters = counters;
    this.consumerRequests = new ConsumerRequests(counters);
    this.deadNonces = new DeadNonces(clock, counters, limits);
    this.quota = new PitQuota(limits);
    this.expiry = new Alarm(clock, new SlicedTask(clock, this::expireOne)::run);
    this.freeClosed = new PitSweep(this, clock, entry -> free(entry, Face::isClosed));
    this.freeOverShare =
        new PitSweep(
            this, clock, entry -> free(entry, face -> face.isClosed() || quota.isOverShare(face)));
    faces.addListener(
        (face, event) -> {
          if (event == FaceTable.Event.DESTROYED && !quota.admitsClosed(face)) {
            freeClosed.startBy(clock.now() + SWEEP_DELAY_NANOS);
          }
        });
  }

  /** Counts the outcomes of consumers' requests. The PIT tells it of those that expire. */
  public ConsumerRequests consumerRequests() {
    return consumerRequests;
  }

  public int size() {
    return heap.size();
  }

  /** The memory that the pending requests of a face take. */
  long bytesOf(Face face) {
    return quota.bytesOf(face);
  }

  /** A copy of the list of entries. */
  public List<PitEntry> entries() {
    return heap.copy();
  }

  public @Nullable PitEntry find(Interest interest, Kind kind) {
    return find(interest, kind, 0);
  }

  /** The step tells entries of {@link Kind#CACHE} apart, and is 0 for the other kinds. */
  public @Nullable PitEntry find(Interest interest, Kind kind, int step) {
    long hash = hashOf(interest.name());
    PitEntry entry = buckets[bucketOf(hash)];
    while (entry != null
        && !(entry.hash == hash
            && entry.kind() == kind
            && entry.step == step
            && entry.isFor(interest))) {
      entry = entry.next;
    }
    return entry;
  }

  /**
   * Finds the entry that sent the Interest that a Nack quotes. Only the name and nonce are
   * compared, because NFD quotes an Interest without the forwarding hint that it has stripped.
   */
  public @Nullable PitEntry findSender(Interest quoted, Face upstream) {
    long hash = hashOf(quoted.name());
    for (PitEntry entry = buckets[bucketOf(hash)]; entry != null; entry = entry.next) {
      OutRecord out = entry.kind() == Kind.FIB ? entry.outTo(upstream) : null;
      if (out != null
          && out.nonce == quoted.nonce()
          && !out.isNacked()
          && entry.interest().name().equals(quoted.name())) {
        return entry;
      }
    }
    return null;
  }

  /** Whether this nonce has been here before, other than as a retransmission on the same face. */
  public boolean hasLooped(Interest interest, Face face) {
    long hash = hashOf(interest.name());
    for (PitEntry entry = buckets[bucketOf(hash)]; entry != null; entry = entry.next) {
      if (entry.hash == hash && entry.isFor(interest) && entry.hasLooped(interest.nonce(), face)) {
        return true;
      }
    }
    return deadNonces.contains(interest.name(), interest.nonce());
  }

  /**
   * Adds a request to the entry that {@link #find} returned, or to a new entry. It replaces any
   * earlier record of the same requester. Returns the entry, or null if the request is over a
   * limit.
   */
  public @Nullable PitEntry add(@Nullable PitEntry found, InRecord request, Kind kind) {
    if (!quota.admits(request) || (found == null && hasTooManyVariants(request.interest()))) {
      if (quota.isCrowdedOut(request.face())) {
        freeOverShare.startBy(clock.now() + SWEEP_DELAY_NANOS);
      }
      counters.warn(Counter.PIT_FULL, () -> request.face() + " has used up its share of the PIT");
      return null;
    }
    PitEntry entry = found;
    if (entry == null) {
      entry = new PitEntry(request.interest(), kind, hashOf(request.interest().name()));
      entry.step = (byte) (kind == Kind.CACHE ? request.steps() : 0);
      entry.expiresAt = request.expiresAt();
      insert(entry);
    } else {
      long now = clock.now();
      InRecord earlier = request.awaitsOutcome ? entry.earlierOf(request) : null;
      if (earlier != null && earlier.isWaiting(now)) {
        request.continueFrom(earlier);
      }
      removeRequests(entry, in -> in.hasSameRequester(request) || !in.isWaiting(now));
      entry.expiresAt = request.expiresAt();
      for (InRecord in = entry.firstIn; in != null; in = in.next) {
        entry.expiresAt = Math.max(entry.expiresAt, in.expiresAt());
      }
      heap.reorder(entry);
    }
    entry.append(request);
    quota.charge(request);
    expiry.ringBy(entry.expiresAt);
    return entry;
  }

  /**
   * Removes the entries of these kinds that the Data satisfies, and returns the first of them. Data
   * that arrives stale answers some other Interest, so a MustBeFresh entry keeps waiting.
   */
  public @Nullable PitEntry takeMatches(Data data, long ageMillis, Set<Kind> kinds) {
    long freshMillis = data.freshnessMillis() - ageMillis;
    Name name = data.name();
    PitEntry matches = null;
    int shortest = prefixEntries > 0 ? 0 : name.size();
    for (int length = shortest; length <= name.size(); length++) {
      long hash = name.prefixHash(length);
      for (PitEntry entry = buckets[bucketOf(hash)]; entry != null; ) {
        PitEntry following = entry.next;
        if (entry.hash == hash
            && kinds.contains(entry.kind())
            && entry.interest().matches(data)
            && (freshMillis >= 0 || !entry.interest().mustBeFresh())) {
          // As in NFD, dead nonces are needed only if a looping Interest could miss in the store.
          remove(entry, entry.interest().mustBeFresh() && freshMillis < DeadNonces.LIFETIME_MILLIS);
          counters.count(Counter.SATISFIED);
          entry.next = matches;
          matches = entry;
        }
        entry = following;
      }
    }
    return matches;
  }

  /** Removes an entry that will get no Data. Its records stay readable. */
  public void abandon(PitEntry entry) {
    remove(entry, true);
    counters.count(Counter.UNSATISFIED);
    for (InRecord in = entry.firstIn; in != null; in = in.next) {
      timeOutUnlessWaiting(in);
    }
  }

  /** A request that still waits gets its outcome from whoever takes it out of the PIT. */
  private void timeOutUnlessWaiting(InRecord request) {
    if (!request.isWaiting(clock.now())) {
      consumerRequests.timeOut(request);
    }
  }

  /**
   * Removes the chosen requests from an entry. The caller must abandon an entry that is left empty.
   */
  public void removeRequests(PitEntry entry, Predicate<InRecord> chosen) {
    InRecord previous = null;
    for (InRecord in = entry.firstIn; in != null; in = in.next) {
      if (!chosen.test(in)) {
        previous = in;
        continue;
      }
      quota.refund(in);
      timeOutUnlessWaiting(in);
      if (previous == null) {
        entry.firstIn = in.next;
      } else {
        previous.next = in.next;
      }
    }
  }

  private void insert(PitEntry entry) {
    if (heap.size() == buckets.length) {
      buckets = new PitEntry[2 * buckets.length];
      heap.copy().forEach(this::link);
    }
    link(entry);
    heap.add(entry);
    prefixEntries += entry.interest().canBePrefix() ? 1 : 0;
  }

  private void link(PitEntry entry) {
    entry.next = buckets[bucketOf(entry.hash)];
    buckets[bucketOf(entry.hash)] = entry;
  }

  @SuppressWarnings("ReferenceEquality") // An entry is its identity.
  private void remove(PitEntry entry, boolean addsDeadNonces) {
    PitEntry before = requireNonNull(buckets[bucketOf(entry.hash)]);
    if (before == entry) {
      buckets[bucketOf(entry.hash)] = entry.next;
    } else {
      while (before.next != entry) {
        before = requireNonNull(before.next);
      }
      before.next = entry.next;
    }
    heap.remove(entry);
    entry.removed = true;
    prefixEntries -= entry.interest().canBePrefix() ? 1 : 0;
    for (InRecord in = entry.firstIn; in != null; in = in.next) {
      quota.refund(in);
    }
    if (addsDeadNonces && entry.kind() == Kind.FIB) {
      for (OutRecord out = entry.firstOut(); out != null; out = out.next) {
        deadNonces.add(entry.interest().name(), out.nonce);
      }
    }
  }

  private boolean hasTooManyVariants(Interest interest) {
    if (interest.forwardingHint().isEmpty() && !interest.name().endsInDigest()) {
      return false;
    }
    long hash = hashOf(interest.name());
    int variants = 0;
    for (PitEntry entry = buckets[bucketOf(hash)]; entry != null; entry = entry.next) {
      variants += entry.hash == hash ? 1 : 0;
    }
    return variants >= MAX_VARIANTS;
  }

  private boolean expireOne() {
    PitEntry first = heap.first();
    if (first == null) {
      return false;
    }
    if (first.expiresAt > clock.now()) {
      expiry.ringBy(first.expiresAt);
      return false;
    }
    abandon(first);
    return true;
  }

  private void free(PitEntry entry, Predicate<Face> chosen) {
    removeRequests(
        entry,
        in -> {
          boolean isFreed = chosen.test(in.face());
          if (isFreed) {
            consumerRequests.timeOut(in);
          }
          return isFreed;
        });
    if (entry.firstIn == null) {
      abandon(entry);
    }
  }

  private int bucketOf(long hash) {
    return (int) hash & (buckets.length - 1);
  }

  private static long hashOf(Name name) {
    return name.endsInDigest() ? name.prefixHash(name.size() - 1) : name.hash();
  }
}
