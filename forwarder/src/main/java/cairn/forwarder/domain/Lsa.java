package cairn.forwarder.domain;

import cairn.forwarder.packet.TlvReader;
import cairn.forwarder.packet.TlvWriter;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;

/** A part of a router's advertisement, which is flooded and replaced as a whole. Immutable. */
final class Lsa {
  static final int TYPE = 140;
  static final int MAX_COUNT = 16_384;
  static final int MAX_BYTES = 6000;

  private static final int CONTENT = 142;

  /** What all versions of a page have in common. */
  record Id(String router, int number) {}

  final Id id;
  final long version;
  final List<LsaEntry> statements;
  private final byte[] content;

  private Lsa(Id id, long version, List<LsaEntry> statements, byte[] content) {
    this.id = id;
    this.version = version;
    this.statements = statements;
    this.content = content;
  }

  static Lsa of(Id id, long version, Collection<LsaEntry> statements) {
    TlvWriter content = new TlvWriter();
    statements.forEach(statement -> statement.writeTo(content));
    return new Lsa(id, version, List.copyOf(statements), content.toBytes());
  }

  static Lsa read(TlvReader fields) {
    int number = (int) LsaEntry.within(fields.varNumber(), 0, MAX_COUNT - 1);
    long version = LsaEntry.within(fields.varNumber(), 0, Long.MAX_VALUE / 2);
    Id id = new Id(LsaEntry.readRouter(fields), number);
    LsaEntry.within(fields.expect(CONTENT).length(), 0, MAX_BYTES);
    return new Lsa(id, version, LsaEntry.readAll(fields.children()), fields.value());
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

  /** About how many bytes it is sent in. */
  int size() {
    return content.length + 4 * id.router().length() + 24;
  }

  /** Two lives of a router may use one version, and all must then prefer the same page. */
  boolean supersedes(Lsa other) {
    return version == other.version
        ? Arrays.compare(content, other.content) > 0
        : version > other.version;
  }
}
