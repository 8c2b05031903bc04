package cairn.forwarder.daemon.transport;

/**
 * An address that the router listens on.
 *
 * @param uri a Unix socket or a numeric address; for multicast, the group
 * @param networkInterface the interface on which to join a multicast group, and otherwise empty
 * @param isOptional whether failing to open it is only a warning, as when a pattern chose the
 *     interface
 */
public record Endpoint(FaceUri uri, String networkInterface, boolean isOptional) {
  public static Endpoint at(FaceUri uri) {
    return new Endpoint(uri, "", false);
  }

  public boolean isMulticast() {
    return !networkInterface.isEmpty();
  }

  /**
   * Whether both have the same address and network interface, so that one socket serves both.
   * Unlike {@link #equals}, this ignores whether they are optional.
   */
  public boolean isSameAs(Endpoint other) {
    return uri.equals(other.uri) && networkInterface.equals(other.networkInterface);
  }

  /** Whether both use the same port, so that one may have to close before the other can open. */
  public boolean sharesPortWith(Endpoint other) {
    return uri.port() != 0
        && uri.port() == other.uri.port()
        && uri.protocol().isDatagram() == other.uri.protocol().isDatagram();
  }

  @Override
  public String toString() {
    return isMulticast() ? uri + " on " + networkInterface : uri.toString();
  }
}
