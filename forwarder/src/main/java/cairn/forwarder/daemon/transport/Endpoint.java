package cairn.forwarder.daemon.transport;

import cairn.forwarder.daemon.transport.FaceUri.Protocol;

/**
 * Somewhere to listen.
 *
 * @param uri a Unix socket or a numeric address, which for multicast is the group
 * @param networkInterface where to join the group; empty for anything but multicast
 * @param isOptional whether the router carries on without it, as a pattern chose its interface
 */
public record Endpoint(FaceUri uri, String networkInterface, boolean isOptional) {
  public static Endpoint at(FaceUri uri) {
    return new Endpoint(uri, "", false);
  }

  public boolean isMulticast() {
    return !networkInterface.isEmpty();
  }

  /** Whether one may have to close before the other can open. */
  public boolean sharesPortWith(Endpoint other) {
    return uri.port() != 0
        && uri.port() == other.uri.port()
        && (uri.protocol() == Protocol.UDP) == (other.uri.protocol() == Protocol.UDP);
  }

  @Override
  public String toString() {
    return isMulticast() ? uri + " on " + networkInterface : uri.toString();
  }
}
