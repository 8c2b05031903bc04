package cairn.forwarder.core.table;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.link.LinkHeaders;
import cairn.forwarder.packet.Interest;
import org.jspecify.annotations.Nullable;

/**
 * The requests (in-records) that wait for one Data, and the Interests (out-records) sent for them.
 */
public final class PitEntry {
  /**
   * Whom an entry waits for. A router on its own only has {@link #FIB} entries. The kind is part of
   * the entry's key, because one redirected Interest can pass a router several times. Each kind
   * waits only for those after it, so no entry can come to wait for itself.
   */
  public enum Kind {
    /** A cache that the Interest was redirected to. Each step waits only for later steps. */
    CACHE,
    /** Other routers' stores, which answer without forwarding the Interest. */
    SEARCH,
    /** The router next to the producer, which the Interest was redirected to. */
    EGRESS,
    /** A next hop of the FIB. */
    FIB,
    /** A copy of Data that goes to its requester by another way. No Interest joins this kind. */
    COPY
  }

  final long hash;
  @Nullable PitEntry next;
  @Nullable InRecord firstIn;
  long expiresAt;
  int heapSlot;
  int resends;
  boolean removed;
  private boolean isSentToAll;

  /** For {@link Kind#CACHE}, the {@link InRecord#steps} of its requests. It is part of the key. */
  byte step;

  private final Kind kind;
  private Interest interest;
  private @Nullable OutRecord firstOut;
  private byte @Nullable [] announcement;
  private boolean isStoringForbidden;

  PitEntry(Interest interest, Kind kind, long hash) {
    this.interest = interest;
    this.kind = kind;
    this.hash = hash;
  }

  /** The Interest of the latest request. */
  public Interest interest() {
    return interest;
  }

  public Kind kind() {
    return kind;
  }

  public @Nullable InRecord firstIn() {
    return firstIn;
  }

  public @Nullable OutRecord firstOut() {
    return firstOut;
  }

  /** The next of the entries that {@link Pit#takeMatches} returned. */
  public @Nullable PitEntry nextMatch() {
    return next;
  }

  /**
   * The earlier record of the same requester, if any, which makes this request a retransmission.
   */
  public @Nullable InRecord earlierOf(InRecord request) {
    InRecord in = firstIn;
    while (in != null && !in.hasSameRequester(request)) {
      in = in.next;
    }
    return in;
  }

  public @Nullable OutRecord outTo(Face face) {
    OutRecord out = firstOut;
    while (out != null && !out.face().equals(face)) {
      out = out.next;
    }
    return out;
  }

  /** The latest out-record that may still be answered, or null. */
  public @Nullable OutRecord latestPending(long now) {
    OutRecord latest = null;
    for (OutRecord out = firstOut; out != null; out = out.next) {
      if (out.isPending(now) && (latest == null || out.sentAt > latest.sentAt)) {
        latest = out;
      }
    }
    return latest;
  }

  public void recordSent(Face face, Interest sent, long now) {
    if (latestPending(now) != null) {
      resends++;
    }
    OutRecord out = outTo(face);
    if (out == null) {
      out = new OutRecord(face);
      out.next = firstOut;
      firstOut = out;
    } else {
      out.resends++;
    }
    out.nonce = sent.nonce();
    out.sentAt = now;
    out.expiresAt = now + sent.lifetimeMillis() * 1_000_000;
    out.nackReason = LinkHeaders.NOT_A_NACK;
    out.lost = false;
    out.wasNextHop = false;
  }

  /** The prefix announcement to attach to the Data, for requesters that seek a route. */
  public byte @Nullable [] announcement() {
    return announcement;
  }

  public void setAnnouncement(byte @Nullable [] value) {
    announcement = value;
  }

  /** Keeps its Data out of the store, because the name was purged after the Interest was sent. */
  public void forbidStoring() {
    isStoringForbidden = true;
  }

  public boolean isStoringForbidden() {
    return isStoringForbidden;
  }

  /** Whether more than one Interest has been sent for it, so that more than one Data may come. */
  public boolean wasResent() {
    return resends > 0;
  }

  /** Whether it has left the PIT. */
  public boolean isRemoved() {
    return removed;
  }

  boolean isFor(Interest other) {
    return interest.canBePrefix() == other.canBePrefix()
        && interest.mustBeFresh() == other.mustBeFresh()
        && interest.name().equals(other.name())
        && interest.forwardingHint().equals(other.forwardingHint());
  }

  /** Whether the nonce was sent from here, or came in on another face. */
  boolean hasLooped(int nonce, Face face) {
    for (InRecord in = firstIn; in != null; in = in.next) {
      boolean isResend = in.face().equals(face) && !face.spec().isMultiAccess();
      if (in.steering() == null && in.interest().nonce() == nonce) {
        return !isResend;
      }
    }
    for (OutRecord out = firstOut; kind == Kind.FIB && out != null; out = out.next) {
      if (out.nonce == nonce) {
        return true;
      }
    }
    return false;
  }

  /** Adds a record at the end, so that records stay in the order of their arrival. */
  void append(InRecord request) {
    interest = request.interest();
    request.next = null;
    if (firstIn == null) {
      firstIn = request;
      return;
    }
    InRecord last = firstIn;
    while (last.next != null) {
      last = last.next;
    }
    last.next = request;
  }

  /**
   * Whether the router sent it to several faces itself, so that their Nacks are not the forwarding
   * strategy's to judge.
   */
  public boolean isSentToAll() {
    return isSentToAll;
  }

  public void markSentToAll() {
    isSentToAll = true;
  }
}
