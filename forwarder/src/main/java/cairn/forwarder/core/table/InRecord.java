package cairn.forwarder.core.table;

import cairn.forwarder.caching.Request;
import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.link.LinkHeaders;
import cairn.forwarder.core.link.Steering;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.Marks;
import cairn.forwarder.packet.Name;
import org.jspecify.annotations.Nullable;

/**
 * One requester's Interest, with whom to answer and until when. The pipelines call it a request. It
 * is made when the Interest arrives, and becomes an in-record of a PIT entry after a miss.
 */
public final class InRecord {
  /** Roughly the heap that a PIT entry takes with one in-record and one out-record. */
  private static final int OVERHEAD_BYTES = 480;

  @Nullable InRecord next;
  PitQuota.@Nullable Usage usage;

  /** Whether it is a consumer's request that {@link ConsumerRequests} has yet to count. */
  boolean awaitsOutcome;

  private final Face face;
  private final LinkHeaders headers;
  private final long expiresAt;
  private long askedAt;
  private @Nullable MissReason missReason;
  private Interest interest;
  private Marks onwardMarks = Marks.NONE;
  private int marksTag;
  private boolean isAggregated;
  private @Nullable Request shown;

  public InRecord(Face face, Interest interest, LinkHeaders headers, long now) {
    this.face = face;
    this.interest = interest;
    this.headers = headers;
    this.askedAt = now;
    this.expiresAt = now + interest.lifetimeMillis() * 1_000_000;
  }

  /** Takes the place of an earlier record of the same request, which then gets no outcome. */
  public void continueFrom(InRecord earlier) {
    askedAt = earlier.askedAt;
    awaitsOutcome = earlier.awaitsOutcome;
    earlier.awaitsOutcome = false;
  }

  /** When the request first arrived, before any retransmission. */
  public long askedAt() {
    return askedAt;
  }

  /** Null unless the store was asked in vain while the request log was on. */
  public @Nullable MissReason missReason() {
    return missReason;
  }

  public void setMissReason(MissReason value) {
    missReason = value;
  }

  /** The headers that the Interest leaves with. */
  public LinkHeaders onwardHeaders() {
    LinkHeaders onward = headers.forOnwardInterest();
    onward.incomingFaceId = face.id();
    onward.marks = onwardMarks;
    onward.marksTag = marksTag;
    return onward;
  }

  /**
   * Sets the marks that the Interest leaves with, and the tag of the strategy that they are for.
   */
  public void markOnward(Marks marks, int tag) {
    onwardMarks = marks;
    marksTag = tag;
  }

  /** The view of this request that its caching strategy was given, and gets again with the Data. */
  public @Nullable Request shown() {
    return shown;
  }

  public void setShown(Request value) {
    shown = value;
  }

  public Face face() {
    return face;
  }

  /** The Interest to send on. */
  public Interest interest() {
    return interest;
  }

  /** The Interest as its requester sent it, which a Nack must quote. */
  public Interest asArrived() {
    return interest.asArrived();
  }

  /** Replaces the Interest to send on. The record must not be in a PIT entry. */
  public void sendOnAs(Interest onward) {
    interest = onward;
  }

  public LinkHeaders headers() {
    return headers;
  }

  /** The header with which another router redirected it here, or null. */
  public @Nullable Steering steering() {
    return headers.steering;
  }

  /** Whether it was redirected here only to be sent on by the FIB, with no caching decision. */
  public boolean bypassesStore() {
    return headers.steering != null && headers.steering.kind() == Steering.Kind.TO_EGRESS;
  }

  /** Whether another router only wants to know what the store has, so it is never sent on. */
  public boolean isSearch() {
    return headers.steering != null && headers.steering.kind() == Steering.Kind.SEARCH;
  }

  /** The number of caches that it has been redirected to, including this one. */
  public int steps() {
    return headers.steering == null ? 0 : headers.steering.step() + 1;
  }

  /** Whether it has joined an Interest that was pending, instead of being sent. */
  public boolean isAggregated() {
    return isAggregated;
  }

  public void setAggregated() {
    isAggregated = true;
  }

  /** Whether it comes from another router that may have flooded it because it had no route. */
  public boolean seeksRoute() {
    return !headers.nonDiscovery && headers.steering == null && !face.isLocal();
  }

  public long expiresAt() {
    return expiresAt;
  }

  public boolean isWaiting(long now) {
    return expiresAt > now && !face.isClosed();
  }

  public @Nullable InRecord next() {
    return next;
  }

  /** Whether both come from the same requester, so that one answer serves both. */
  public boolean hasSameRequester(InRecord other) {
    Steering mine = steering();
    Steering theirs = other.steering();
    if (mine == null || theirs == null) {
      return mine == null && theirs == null && face.equals(other.face);
    }
    return mine.kind() == theirs.kind()
        && mine.step() == theirs.step()
        && mine.replyTo() == theirs.replyTo()
        && mine.copyTo() == theirs.copyTo();
  }

  /** Roughly how many bytes of heap it takes while it is in the PIT. */
  int cost() {
    Name name = interest.name();
    int hints = interest.forwardingHint().isEmpty() ? 0 : 48 * interest.size();
    return OVERHEAD_BYTES
        + interest.bytesHeld()
        + name.byteSize()
        + Long.BYTES * name.size()
        + hints;
  }

  public boolean isPrefetch() {
    return headers.prefetch;
  }

  /** Whether it is a prefetch into this router's store. */
  public boolean isOwnPrefetch() {
    return headers.prefetch && headers.steering == null && !face.isNeighbour();
  }
}
