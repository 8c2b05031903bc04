package cairn.forwarder.domain.linkstate;

import cairn.forwarder.packet.TlvReader;
import cairn.forwarder.packet.TlvWriter;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A link-state advertisement: one numbered part of a router's {@link Advertisement}, which is
 * flooded and replaced as a whole. It is immutable.
 */
public final class Lsa {
  static final int TYPE = 140;
  static final int MAX_COUNT = 16_384;
  static final int MAX_BYTES = 6000;

  private static final int CONTENT = 142;

  /** Identifies an LSA through all its versions. */
  record Id(String router, int number) {}

  final Id id;
  final long version;
  final List<LsaEntry> entries;
  private final byte[] content;

  private Lsa(Id id, long version, List<LsaEntry> entries, byte[] content) {
    this.id = id;
    this.version = version;
    this.entries = entries;
    this.content = content;
  }

  static Lsa of(Id id, long version, Collection<LsaEntry> entries) {
    TlvWriter content = new TlvWriter();
    entries.forEach(entry -> entry.writeTo(content));
    return new Lsa(id, version, List.copyOf(entries), content.toBytes());
  }

  /**
   * Reads an LSA. Most arrive once from each neighbour, so one that is already held is not parsed
   * again.
   */
  static Lsa read(TlvReader fields, Function<Id, @Nullable Lsa> held) {
    int number = (int) LsaEntry.within(fields.varNumber(), 0, MAX_COUNT - 1);
    long version = LsaEntry.within(fields.varNumber(), 0, Long.MAX_VALUE / 2);
    Id id = new Id(LsaEntry.readRouter(fields), number);
    LsaEntry.within(fields.expect(CONTENT).length(), 0, MAX_BYTES);
    byte[] content = fields.value();
    Lsa known = held.apply(id);
    return known != null && known.version == version && Arrays.equals(known.content, content)
        ? known
        : new Lsa(id, version, LsaEntry.readAll(fields.children()), content);
  }

  void writeTo(TlvWriter out) {
    out.element(
        TYPE,
        new TlvWriter()
            .varNumber(id.number())
            .varNumber(version)
            .text(LsaEntry.TEXT, id.router())
            .element(CONTENT, content));
  }

  /** An upper estimate of its size on the wire. */
  int size() {
    return content.length + 4 * id.router().length() + 24;
  }

  /**
   * A router that has restarted may use a version again. The content then decides, so all routers
   * agree.
   */
  boolean supersedes(Lsa other) {
    return version == other.version
        ? Arrays.compare(content, other.content) > 0
        : version > other.version;
  }
}
