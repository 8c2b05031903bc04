package cairn.forwarder.core.table;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.link.LinkHeaders;
import org.jspecify.annotations.Nullable;

/** The last Interest that a PIT entry sent on one face. */
public final class OutRecord {
  @Nullable OutRecord next;
  int nonce;
  long sentAt;
  long expiresAt;
  int nackReason = LinkHeaders.NOT_A_NACK;
  boolean lost;
  boolean wasNextHop;
  int resends;

  private final Face face;

  OutRecord(Face face) {
    this.face = face;
  }

  public Face face() {
    return face;
  }

  public int nonce() {
    return nonce;
  }

  public long sentAt() {
    return sentAt;
  }

  public long expiresAt() {
    return expiresAt;
  }

  public boolean isNacked() {
    return nackReason != LinkHeaders.NOT_A_NACK;
  }

  public int nackReason() {
    return nackReason;
  }

  public void setNacked(int reason) {
    nackReason = reason;
  }

  /** Whether the FIB named the face when it was sent. A strategy may also use other faces. */
  public boolean wasNextHop() {
    return wasNextHop;
  }

  public void setWasNextHop(boolean value) {
    wasNextHop = value;
  }

  /** Whether the face has failed, or stopped being a next hop, since it was sent. */
  public boolean isLost() {
    return lost;
  }

  public void setLost() {
    lost = true;
  }

  /** Whether it may still be answered. */
  public boolean isPending(long now) {
    return expiresAt > now && !isNacked() && !lost && face.isUp();
  }

  public @Nullable OutRecord next() {
    return next;
  }
}
