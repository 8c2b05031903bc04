package cairn.forwarder.domain;

import cairn.forwarder.network.NetworkBuilder;
import cairn.forwarder.packet.MalformedPacketException;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Scopes;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvReader;
import cairn.forwarder.packet.TlvWriter;
import cairn.forwarder.util.input.Words;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** One thing that a router advertises of itself. Routers go by name, so any file can read it. */
sealed interface LsaEntry {
  int SUMMARY = 144;
  int ADJACENCY = 146;
  int SERVED = 148;
  int TEXT = 150;
  int WITHDRAWN = 156;

  /** What a newer statement of the same router replaces it by. */
  Object subject();

  void writeTo(TlvWriter out);

  /**
   * Says that the advertisement lists every prefix that the router serves, and perhaps its links.
   *
   * @param topology the fingerprint of its network file
   */
  record Summary(int topology, boolean listsLinks, String strategies) implements LsaEntry {
    static final int MAX_STRATEGIES_LENGTH = 250;

    @Override
    public Object subject() {
      return Summary.class;
    }

    @Override
    public void writeTo(TlvWriter out) {
      out.element(
          SUMMARY,
          new TlvWriter()
              .varNumber(Integer.toUnsignedLong(topology))
              .varNumber(listsLinks ? 1 : 0)
              .text(TEXT, strategies));
    }
  }

  /**
   * A link that is not down.
   *
   * @param floods whether the neighbour has had all advertisements, and so knows every prefix
   * @param delay as measured, one way; zero if the file gives it
   */
  record Adjacency(String neighbour, double weight, boolean floods, Duration delay)
      implements LsaEntry {
    @Override
    public Object subject() {
      return neighbour;
    }

    @Override
    public void writeTo(TlvWriter out) {
      out.element(
          ADJACENCY,
          new TlvWriter()
              .varNumber(Math.round(weight * 1000))
              .varNumber(floods ? 1 : 0)
              .varNumber(delay.toNanos())
              .text(TEXT, neighbour));
    }
  }

  /** An entry about a prefix. */
  sealed interface OfPrefix extends LsaEntry {
    Name prefix();

    @Override
    default Object subject() {
      return prefix();
    }
  }

  /** A prefix that the router served until lately, whose content may still be in some store. */
  record Withdrawn(Name prefix) implements OfPrefix {
    @Override
    public void writeTo(TlvWriter out) {
      out.element(WITHDRAWN, new TlvWriter().name(prefix));
    }
  }

  /**
   * A prefix that leaves the domain at the router.
   *
   * @param delay to its producer as measured, one way; zero if it has not been
   * @param isExternal whether this origin is a last resort. Either NLSR gave the route, perhaps
   *     from this domain, or the prefix is pinned and the router has routes only for parts of it
   */
  record Served(Name prefix, long cost, Duration delay, boolean isExternal) implements OfPrefix {
    static final long MAX_COST = 1_000_000_000;

    /** Whether the prefix means the same on every router. */
    static boolean isGlobal(Name prefix) {
      return !Scopes.LOCALHOST.isPrefixOf(prefix)
          && !Scopes.LOCALHOP.isPrefixOf(prefix)
          && !Scopes.CONTROL.isPrefixOf(prefix);
    }

    @Override
    public void writeTo(TlvWriter out) {
      out.element(
          SERVED,
          new TlvWriter()
              .varNumber(cost)
              .varNumber(delay.toNanos())
              .varNumber(isExternal ? 1 : 0)
              .name(prefix));
    }
  }

  /** Skips the kinds that a later release may add. */
  static List<LsaEntry> readAll(TlvReader in) {
    List<LsaEntry> statements = new ArrayList<>();
    while (in.next()) {
      TlvReader fields = in.children();
      switch (in.type()) {
        case SUMMARY ->
            statements.add(
                new Summary(
                    (int) fields.varNumber(),
                    fields.varNumber() == 1,
                    Words.printable(fields.expect(TEXT).text())));
        case ADJACENCY -> statements.add(readAdjacency(fields));
        case SERVED -> statements.add(readServed(fields));
        case WITHDRAWN -> statements.add(new Withdrawn(readPrefix(fields)));
        default -> {}
      }
    }
    return List.copyOf(statements);
  }

  private static Adjacency readAdjacency(TlvReader fields) {
    double weight =
        within(fields.varNumber(), 1, Math.round(NetworkBuilder.MAX_WEIGHT * 1000)) / 1000.0;
    boolean floods = fields.varNumber() == 1;
    Duration delay = readDelay(fields);
    return new Adjacency(readRouter(fields), weight, floods, delay);
  }

  private static Served readServed(TlvReader fields) {
    long cost = within(fields.varNumber(), 0, Served.MAX_COST);
    Duration delay = readDelay(fields);
    boolean isExternal = fields.varNumber() == 1;
    return new Served(readPrefix(fields), cost, delay, isExternal);
  }

  private static Name readPrefix(TlvReader fields) {
    Name prefix = fields.expect(Tlv.NAME).name();
    if (!Served.isGlobal(prefix)) {
      throw new MalformedPacketException("an advertisement has a prefix of local scope");
    }
    return prefix;
  }

  private static Duration readDelay(TlvReader fields) {
    return Duration.ofNanos(within(fields.varNumber(), 0, NetworkBuilder.MAX_DELAY.toNanos()));
  }

  static String readRouter(TlvReader fields) {
    String name = fields.expect(TEXT).text();
    if (!NetworkBuilder.isRouterName(name)) {
      throw new MalformedPacketException("an advertisement has a name that no router can have");
    }
    return name;
  }

  static long within(long number, long min, long max) {
    if (number < min || number > max) {
      throw new MalformedPacketException("an advertisement has a number out of range");
    }
    return number;
  }
}
