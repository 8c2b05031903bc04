package cairn.forwarder.core.link;

import cairn.forwarder.packet.Packet;
import cairn.forwarder.packet.Scopes;
import java.util.List;

/**
 * Signs what a face sends to a router of the domain, and checks what comes from that router's
 * address.
 */
public final class LinkSignatures {
  private final LinkKey outgoing;
  private final LinkKey[] incoming;
  private boolean isRequired;

  /**
   * @param incoming a signature by any of these is accepted; there are several while the domain's
   *     key is being changed
   */
  public LinkSignatures(LinkKey outgoing, List<LinkKey> incoming) {
    this.outgoing = outgoing;
    this.incoming = incoming.toArray(LinkKey[]::new);
  }

  /**
   * Whether the peer has shown that it has the key, so that anything unsigned must be forged. Until
   * then it may send ordinary Interests and Data, as any stranger may.
   */
  public boolean isRequired() {
    return isRequired;
  }

  public void setRequired(boolean value) {
    isRequired = value;
  }

  long sign(Packet packet, LinkHeaders headers) {
    return outgoing.sign(packet, headers);
  }

  /**
   * Returns false if the packet is to be dropped. An unsigned one loses the headers that only a
   * router may set.
   */
  boolean accept(Packet packet, LinkHeaders headers) {
    for (LinkKey key : incoming) {
      if (key.sign(packet, headers) == headers.signature) {
        return true;
      }
    }
    boolean isSteered = headers.steering != null;
    headers.dropRouterFields();
    // Control messages have signatures of their own, from which the router learns of a wrong key.
    return !isSteered && (!isRequired || Scopes.CONTROL.isPrefixOf(packet.name()));
  }
}
