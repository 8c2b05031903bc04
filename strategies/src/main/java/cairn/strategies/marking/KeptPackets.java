package cairn.strategies.marking;

import cairn.forwarder.packet.Name;
import java.util.Arrays;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The packets of one object that a {@link MarkTable} has pinned. They are listed oldest first, so
 * that a new version displaces the old one.
 */
final class KeptPackets {
  final long expiry;

  // Most objects are one packet, and the bytes of its name take far less memory than a set.
  private byte @Nullable [] only;
  private @Nullable Set<Name> several;

  KeptPackets(long expiry) {
    this.expiry = expiry;
  }

  Collection<Name> names() {
    return several != null ? several : only == null ? List.of() : List.of(Name.fromBytes(only));
  }

  int size() {
    return several != null ? several.size() : only == null ? 0 : 1;
  }

  boolean contains(Name packet) {
    return several != null
        ? several.contains(packet)
        : only != null && Arrays.equals(only, packet.toBytes());
  }

  boolean add(Name packet) {
    if (contains(packet)) {
      return false;
    }
    if (several == null && only == null) {
      only = packet.toBytes();
      return true;
    }
    several = several == null ? new LinkedHashSet<>(names()) : several;
    only = null;
    return several.add(packet);
  }

  Name removeOldest() {
    Name oldest = names().iterator().next();
    only = null;
    if (several != null) {
      several.remove(oldest);
    }
    return oldest;
  }
}
