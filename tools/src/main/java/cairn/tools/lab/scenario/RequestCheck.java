package cairn.tools.lab.scenario;

import static com.google.common.base.Preconditions.checkArgument;
import static java.nio.charset.StandardCharsets.UTF_8;

import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.util.input.Values;
import cairn.forwarder.util.input.Words;
import com.google.common.hash.HashCode;
import com.google.common.hash.Hashing;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Gives requests their names, and refuses those that the network could never answer. Methods throw
 * {@link IllegalArgumentException} with the cause.
 */
final class RequestCheck {
  /** Room in a Data for all but its name and content. */
  private static final int OVERHEAD = 100;

  /** The longest id that is a name component as it stands. */
  private static final int MAX_ID_BYTES = 200;

  /**
   * A name that fits in a packet, and the origin that it is under.
   *
   * @param isHashed whether that origin was chosen by hash
   */
  record Target(Name name, Network.Origin origin, boolean isHashed) {}

  private final Network network;
  private final int payload;
  private final List<Name> prefixes;

  RequestCheck(Network network, int payload) {
    this.network = network;
    this.payload = payload;
    prefixes = network.origins().stream().map(Network.Origin::prefix).distinct().sorted().toList();
  }

  Network network() {
    return network;
  }

  int payload() {
    return payload;
  }

  Target target(Name name) {
    Network.Origin origin = network.originOf(name);
    if (origin == null) {
      throw new IllegalArgumentException(
          Words.quote(name.toString())
              + " is under no origin; add one to the network, or use a prefix such as "
              + prefixes.get(0));
    }
    checkArgument(
        name.byteSize() + payload + OVERHEAD <= Tlv.MAX_PACKET_SIZE,
        "this name and the payload do not fit in a packet of 8,800 bytes; shorten one");
    return new Target(name, origin, false);
  }

  /** An NDN name under an origin stays as it is; anything else is an id. */
  Target targetOfName(String text) {
    Name name = text.startsWith("/") || text.startsWith("ndn:") ? parse(text) : null;
    if (name != null && network.originOf(name) != null) {
      return target(name);
    }
    if (name == null && prefixes.stream().anyMatch(prefix -> text.startsWith(prefix + "/"))) {
      return target(Values.name(text));
    }
    return hashed(text);
  }

  /** A URL may not be an NDN name, and those that differ in a slash are different objects. */
  Target targetOfUrl(String text) {
    Name name = text.startsWith("/") ? parse(text) : null;
    Network.Origin origin = name == null ? null : network.originOf(name);
    if (name == null || origin == null) {
      return hashed(text);
    }
    boolean isExact = !text.endsWith("/") && !text.contains("//") && text.length() <= MAX_ID_BYTES;
    return target(isExact ? name : origin.prefix().append(component(text)));
  }

  private Target hashed(String id) {
    Name prefix = prefixes.get(Hashing.consistentHash(hash(id), prefixes.size()));
    Target target = target(prefix.append(component(id)));
    return new Target(target.name, target.origin, true);
  }

  private static String component(String id) {
    return id.getBytes(UTF_8).length <= MAX_ID_BYTES ? id : hash(id).toString();
  }

  /** The same in every process. */
  static HashCode hash(String text) {
    return Hashing.murmur3_128().hashString(text, UTF_8);
  }

  private static @Nullable Name parse(String text) {
    try {
      return Name.of(text);
    } catch (IllegalArgumentException e) {
      return null;
    }
  }

  /** Any of the routers that serve the origin's prefix will do. */
  void check(int router, Network.Origin origin) {
    if (!network.paths().isReachable(origin.router(), router)
        && network.origins().stream()
            .filter(other -> other.prefix().equals(origin.prefix()))
            .noneMatch(other -> network.paths().isReachable(other.router(), router))) {
      throw new IllegalArgumentException(
          "no path leads from "
              + Words.quote(network.name(router))
              + " to the origin of "
              + origin.prefix()
              + "; add a link");
    }
  }
}
