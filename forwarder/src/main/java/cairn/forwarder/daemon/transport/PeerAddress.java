package cairn.forwarder.daemon.transport;

import java.net.Inet6Address;
import java.net.InetSocketAddress;

/** A socket address as a key. Java's own takes link-local peers on two interfaces for one. */
public record PeerAddress(InetSocketAddress address, int interfaceIndex) {
  public static PeerAddress of(InetSocketAddress address) {
    return new PeerAddress(
        address,
        address.getAddress() instanceof Inet6Address host && host.isLinkLocalAddress()
            ? host.getScopeId()
            : 0);
  }
}
