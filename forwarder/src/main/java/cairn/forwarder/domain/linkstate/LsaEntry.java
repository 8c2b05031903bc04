package cairn.forwarder.domain.linkstate;

import cairn.forwarder.domain.hello.LinkStatus;
import cairn.forwarder.network.NetworkBuilder;
import cairn.forwarder.packet.MalformedPacketException;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Scopes;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvReader;
import cairn.forwarder.packet.TlvWriter;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * One fact that a router advertises about itself. Routers are given by name and not by number, so
 * that a router with another network file can read it too.
 */
public sealed interface LsaEntry {
  int SUMMARY = 144;
  int ADJACENCY = 146;
  int SERVED = 148;
  int TEXT = 150;
  int WITHDRAWN = 156;

  /** What the entry is about. A router has at most one entry on each subject. */
  Object subject();

  void writeTo(TlvWriter out);

  /**
   * The entry that every advertisement has.
   *
   * @param topology the fingerprint of the routers and links in the router's network file
   */
  record Summary(int topology) implements LsaEntry {

    @Override
    public Object subject() {
      return Summary.class;
    }

    @Override
    public void writeTo(TlvWriter out) {
      out.element(SUMMARY, new TlvWriter().varNumber(Integer.toUnsignedLong(topology)));
    }
  }

  /**
   * A link that is not down.
   *
   * @param isForeign whether the link is {@link LinkStatus#FOREIGN}, so that nothing is steered
   *     over it
   * @param isSynchronised whether the neighbour has been sent all LSAs, and so knows every prefix
   * @param delay the measured one-way delay; zero if the network file gives the delay
   */
  record Adjacency(
      String neighbour, double weight, boolean isForeign, boolean isSynchronised, Duration delay)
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
              .varNumber(isForeign ? 1 : 0)
              .varNumber(isSynchronised ? 1 : 0)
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
   * @param delay the measured one-way delay to its producer; zero if there is no measurement
   * @param isLastResort whether this origin is a last resort. Either NLSR gave the route, perhaps
   *     from this domain, or the prefix is pinned and the router has routes only for parts of it
   */
  record Served(Name prefix, long cost, Duration delay, boolean isLastResort) implements OfPrefix {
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
              .varNumber(isLastResort ? 1 : 0)
              .name(prefix));
    }
  }

  /** Reads the entries of an LSA, and skips those of unknown types. */
  static List<LsaEntry> readAll(TlvReader in) {
    List<LsaEntry> entries = new ArrayList<>();
    while (in.next()) {
      TlvReader fields = in.children();
      switch (in.type()) {
        case SUMMARY -> entries.add(new Summary((int) fields.varNumber()));
        case ADJACENCY -> entries.add(readAdjacency(fields));
        case SERVED -> entries.add(readServed(fields));
        case WITHDRAWN -> entries.add(new Withdrawn(readPrefix(fields)));
        default -> {}
      }
    }
    return List.copyOf(entries);
  }

  private static Adjacency readAdjacency(TlvReader fields) {
    double weight =
        within(fields.varNumber(), 1, Math.round(NetworkBuilder.MAX_WEIGHT * 1000)) / 1000.0;
    boolean isForeign = fields.varNumber() == 1;
    boolean isSynchronised = fields.varNumber() == 1;
    Duration delay = readDelay(fields);
    return new Adjacency(readRouter(fields), weight, isForeign, isSynchronised, delay);
  }

  private static Served readServed(TlvReader fields) {
    long cost = within(fields.varNumber(), 0, Served.MAX_COST);
    Duration delay = readDelay(fields);
    boolean isLastResort = fields.varNumber() == 1;
    return new Served(readPrefix(fields), cost, delay, isLastResort);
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
