package cairn.forwarder.daemon.transport;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.forwarder.util.input.Words;
import com.google.common.net.HostAndPort;
import com.google.common.net.InetAddresses;
import java.net.Inet4Address;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.NetworkInterface;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The address of a peer or a listener, such as {@code udp://example.net:6363} or {@code
 * unix:///run/nfd/nfd.sock}.
 *
 * @param ipVersion 4 or 6 if the scheme names one, otherwise 0
 * @param host a name or an address without brackets; for a Unix socket, its path
 */
public record FaceUri(Protocol protocol, int ipVersion, String host, int port) {
  public static final int NDN_PORT = 6363;
  public static final int WEBSOCKET_PORT = 9696;

  private static final Pattern URI = Pattern.compile("(?s)([a-zA-Z]+)([46]?)://(.+)");
  private static final Pattern HOST_AND_PORT = Pattern.compile("([^/]+)/?");
  private static final Pattern HOST_NAME = Pattern.compile("(?![\\d.]+$)\\w[\\w.-]{0,252}");
  private static final Pattern ETHERNET =
      Pattern.compile("\\[(" + MacAddresses.PATTERN + ")(%[^\\]/\\s]+)?]/?");

  /** What carries the frames. */
  public enum Protocol {
    UDP,
    TCP,
    WS,
    UNIX,
    /** A MAC address. Its interface, where one is needed, follows a {@code %}. */
    ETHER,
    /** A network interface, which is the local end of Ethernet faces. */
    DEV;

    /** Whether the router can open a face to a peer, as opposed to only accepting one. */
    public boolean canDial() {
      return switch (this) {
        case UDP, TCP, ETHER -> true;
        case WS, UNIX, DEV -> false;
      };
    }

    /** Whether it carries single frames that have an MTU and may be lost, and not a stream. */
    public boolean isDatagram() {
      return switch (this) {
        case UDP, ETHER, DEV -> true;
        case TCP, WS, UNIX -> false;
      };
    }

    /** The schemes that the router can dial, as a list for a message. */
    public static String dialledSchemes() {
      return Stream.of(values())
          .filter(Protocol::canDial)
          .map(protocol -> Words.of(protocol) + "://")
          .collect(Collectors.joining(", "));
    }
  }

  /** The protocol that a URI's scheme names, if there is one. The rest of it is not checked. */
  public static Optional<Protocol> protocolOf(String uri) {
    return Stream.of(Protocol.values())
        .filter(protocol -> uri.matches("(?is)" + protocol + "[46]?://.*"))
        .findAny();
  }

  /** Parses a URI, or throws {@link IllegalArgumentException} with a message for the user. */
  public static FaceUri parse(String text) {
    Matcher uri = URI.matcher(text.strip());
    Protocol protocol = protocolOf(text.strip()).orElse(null);
    FaceUri parsed = null;
    if (protocol != null && uri.matches()) {
      int version = uri.group(2).isEmpty() ? 0 : Integer.parseInt(uri.group(2));
      String address = uri.group(3);
      parsed =
          switch (protocol) {
            case UDP, TCP, WS -> parseHost(text, protocol, version, address);
            case UNIX -> version == 0 ? unix(Path.of(address)) : null;
            case ETHER -> version == 0 ? parseEthernet(address) : null;
            case DEV -> null;
          };
    }
    if (parsed == null) {
      throw new IllegalArgumentException(
          Words.quote(text) + " is not a face URI, such as udp://192.0.2.1:6363 or tcp://host");
    }
    return parsed;
  }

  private static @Nullable FaceUri parseEthernet(String address) {
    Matcher parts = ETHERNET.matcher(address);
    return parts.matches()
        ? ethernet(parts.group(1).toLowerCase(Locale.ROOT) + Objects.toString(parts.group(2), ""))
        : null;
  }

  private static @Nullable FaceUri parseHost(
      String text, Protocol protocol, int version, String address) {
    Matcher parts = HOST_AND_PORT.matcher(address);
    if (!parts.matches()) {
      return null;
    }
    FaceUri parsed = at(protocol, parts.group(1));
    if (version != 0 && parsed.isNumeric() && version != (parsed.host.contains(":") ? 6 : 4)) {
      throw new IllegalArgumentException(
          Words.quote(text) + " does not hold an IPv" + version + " address; drop the " + version);
    }
    return new FaceUri(parsed.protocol, version, parsed.host, parsed.port);
  }

  /** Reads {@code host:port}, where the protocol's usual port may be left out. */
  public static FaceUri at(Protocol protocol, String hostAndPort) {
    try {
      HostAndPort address = HostAndPort.fromString(hostAndPort.strip());
      int port = address.getPortOrDefault(protocol == Protocol.WS ? WEBSOCKET_PORT : NDN_PORT);
      FaceUri uri = new FaceUri(protocol, 0, address.getHost(), port);
      checkArgument(port > 0 && (uri.isNumeric() || HOST_NAME.matcher(uri.host).matches()));
      return uri;
    } catch (IllegalArgumentException e) {
      throw new IllegalArgumentException(
          Words.quote(hostAndPort)
              + " is not a host with a port from 1 to 65535, such as 127.0.0.1:6363 or [::1]:6363",
          e);
    }
  }

  public static FaceUri unix(Path socket) {
    return new FaceUri(Protocol.UNIX, 0, socket.toString(), 0);
  }

  public static FaceUri ethernet(String address) {
    return new FaceUri(Protocol.ETHER, 0, address, 0);
  }

  public static FaceUri device(String name) {
    return new FaceUri(Protocol.DEV, 0, name, 0);
  }

  /** The canonical form, by which NFD's tools know a face. */
  public static FaceUri of(Protocol protocol, InetSocketAddress address) {
    InetAddress host = address.getAddress();
    int version = protocol == Protocol.WS ? 0 : host instanceof Inet4Address ? 4 : 6;
    String text = withoutZone(InetAddresses.toAddrString(host));
    int zone = PeerAddress.of(address).interfaceIndex();
    return new FaceUri(
        protocol, version, zone == 0 ? text : text + "%" + interfaceName(zone), address.getPort());
  }

  private static String interfaceName(int index) {
    try {
      NetworkInterface device = NetworkInterface.getByIndex(index);
      return device == null ? Integer.toString(index) : device.getName();
    } catch (SocketException e) {
      return Integer.toString(index);
    }
  }

  private static String withoutZone(String host) {
    return host.replaceFirst("%.*", "");
  }

  public String hostWithoutZone() {
    return withoutZone(host);
  }

  /** The interface that follows a {@code %} in the host; empty if there is none. */
  public String zone() {
    return host.contains("%") ? host.substring(host.indexOf('%') + 1) : "";
  }

  public FaceUri withZone(String zone) {
    return new FaceUri(protocol, ipVersion, hostWithoutZone() + "%" + zone, port);
  }

  /** Whether {@link #resolve} needs no name server. */
  public boolean isNumeric() {
    return InetAddresses.isInetAddress(withoutZone(host));
  }

  /** Whether a host is {@code localhost} or a loopback address. No name server is asked. */
  public static boolean isLoopback(String host) {
    // An address with a zone is not parsed, as Java would look for that interface on this machine.
    return host.equalsIgnoreCase("localhost")
        || (!host.contains("%")
            && InetAddresses.isInetAddress(host)
            && InetAddresses.forString(host).isLoopbackAddress());
  }

  /** Looks the host up, which may block. */
  public InetSocketAddress resolve() throws UnknownHostException {
    for (InetAddress address : InetAddress.getAllByName(host)) {
      if (ipVersion == 0 || (ipVersion == 4) == (address instanceof Inet4Address)) {
        return new InetSocketAddress(address, port);
      }
    }
    throw new UnknownHostException(host + " has no IPv" + ipVersion + " address");
  }

  @Override
  public String toString() {
    String scheme = Words.of(protocol) + (ipVersion == 0 ? "" : ipVersion) + "://";
    return switch (protocol) {
      case UDP, TCP, WS -> scheme + HostAndPort.fromParts(host, port);
      case ETHER -> scheme + "[" + host + "]";
      case UNIX, DEV -> scheme + host;
    };
  }
}
