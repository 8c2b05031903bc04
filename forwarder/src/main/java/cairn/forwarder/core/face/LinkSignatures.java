package cairn.forwarder.core.face;

import cairn.forwarder.packet.LinkHeaders;
import cairn.forwarder.packet.LinkKey;
import cairn.forwarder.packet.Packet;
import cairn.forwarder.packet.Scopes;

/** Signs what a face sends to a router of the domain, and checks what comes from its address. */
public final class LinkSignatures {
  /** What must be signed to be believed. */
  public enum Scope {
    /** The peer has shown, with the key, that it is of a release that does not sign. */
    NOTHING,
    /** The peer is not known to have the key, and is treated as any stranger is. */
    ROUTER_FIELDS,
    /** The peer has shown that it signs, so whatever is unsigned is forged. */
    EVERYTHING
  }

  private final LinkKey outgoing;
  private final LinkKey incoming;
  private Scope demanded;

  public LinkSignatures(LinkKey outgoing, LinkKey incoming, Scope demanded) {
    this.outgoing = outgoing;
    this.incoming = incoming;
    this.demanded = demanded;
  }

  public void demand(Scope scope) {
    demanded = scope;
  }

  long sign(Packet packet, LinkHeaders headers) {
    return outgoing.sign(packet, headers);
  }

  /** False if the packet is to be dropped. It takes away the fields that are not believed. */
  boolean accept(Packet packet, LinkHeaders headers) {
    if (demanded == Scope.NOTHING || incoming.sign(packet, headers) == headers.signature) {
      return true;
    }
    boolean isSteered = headers.steering != null;
    headers.dropRouterFields();
    // Hellos have signatures of their own, and tell of a peer's other key or release.
    return !isSteered
        && (demanded == Scope.ROUTER_FIELDS || Scopes.CONTROL.isPrefixOf(packet.name()));
  }
}
