package cairn.forwarder.daemon.transport;

import java.net.Inet6Address;
import java.net.InetSocketAddress;

/**
 * A socket address for use as a key. {@link InetSocketAddress} alone will not do, because it treats
 * the same link-local address on two interfaces as equal.
 */
public record PeerAddress(InetSocketAddress address, int interfaceIndex) {
  public static PeerAddress of(InetSocketAddress address) {
    return new PeerAddress(
        address,
        address.getAddress() instanceof Inet6Address host && host.isLinkLocalAddress()
            ? host.getScopeId()
            : 0);
  }
}
