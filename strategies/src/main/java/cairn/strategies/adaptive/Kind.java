package cairn.strategies.adaptive;

import cairn.forwarder.network.Network;
import cairn.forwarder.packet.Name;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;

/**
 * What one router has measured about a kind of name, such as one service's video chunks, and what
 * it has chosen for them. The uses of a name are split into groups by the router's role and by
 * whether the name was used before, and each group has its own time of keeping a copy.
 */
final class Kind {
  /** Whether a request entered the domain at this router, or only passed through it. */
  enum Role {
    TRANSIT(0),
    INGRESS(2),
    /** The object has a planned copy elsewhere, so another one here saves less. */
    INGRESS_OF_PLANNED(4);

    /** The group of a name's first use in this role. The next group has its later uses. */
    final int group;

    Role(int group) {
      this.group = group;
    }
  }

  private static final int GROUPS = 2 * Role.values().length;

  // A kind is left to the path if copies there would miss less than this share of its repeats, or
  // of all its requests. The second applies where other routers have answered nearly all repeats.
  private static final double MISSED_OF_REPEATS = 0.2;
  private static final double MISSED_OF_USES = 0.01;

  /** Even so, it is planned if this share of its requests fetch a name from the origin again. */
  private static final double REFETCHED_OF_USES = 0.1;

  /** What {@link #idOf} gives for its names. */
  final long id;

  final Reuses[] groups = Stream.generate(Reuses::new).limit(GROUPS).toArray(Reuses[]::new);
  final long[] keepMillis = new long[GROUPS];

  /** Whether the kind is left to the path, and so not planned. */
  boolean isOnPath;

  /** Whether this router decides that itself, or else follows the egress. */
  boolean isJudgedHere;

  /** Whether its names are segments of longer objects. */
  boolean isSegmented;

  /**
   * The repeated requests that the origin had to answer. Each counts by the origin's share of its
   * delay, as a plan's detours are worth it only if the origin is far.
   */
  double refetches;

  private double judgingRent;

  private long agedAt;

  /** Its rates are measured from now, so the time before its first request does not lower them. */
  Kind(long id, boolean isOnPath, long now) {
    this.id = id;
    agedAt = now;
    this.isOnPath = isOnPath;
  }

  /**
   * Names are of one kind if they agree in their origin's prefix, in the next component, in their
   * number of components and in whether they are segments. The next component is ignored if it is
   * the object's last or starts with a digit, as it then names an object rather than a service.
   */
  static long idOf(Name name, Network.Origin origin) {
    int components = name.object().size();
    int shared = origin.prefix().size();
    byte[] next = components > shared + 1 ? name.component(shared) : new byte[0];
    long service = next.length > 0 && !Character.isDigit(next[0]) ? Arrays.hashCode(next) : 0;
    long place = 31L * origin.prefix().hashCode() + service;
    return (place << Short.SIZE) + 2L * components + (name.segment() < 0 ? 0 : 1);
  }

  /** Sets each group's time for this rent, and returns the packets of room that they then take. */
  double choose(double rent, Kind peers) {
    double packets = 0;
    for (int group = 0; group < GROUPS; group++) {
      Reuses.Choice choice = groups[group].choose(rent, peers.groups[group]);
      keepMillis[group] = choice.keepMillis();
      packets += choice.packets();
    }
    return packets;
  }

  /**
   * Decides between path and plan, by the repeats that so many packets of room would miss. The
   * count of uses fades, so that it never exceeds {@code mostUses}.
   */
  void judge(long packets, double mostUses) {
    judgingRent =
        Rent.raisedToFit(
            judgingRent / Rent.STEP / Rent.STEP,
            packets,
            rent -> sum(rent, Reuses.Choice::packets));
    double repeats = sum(judgingRent, Reuses.Choice::repeats);
    double missed = repeats - sum(judgingRent, Reuses.Choice::caught);
    // At first only short gaps can have been seen, so downloads stay planned until they fill the
    // room.
    if (repeats > 0
        && (isOnPath || !isSegmented || uses() > Math.min(2.0 * packets, mostUses / 2))) {
      isOnPath =
          missed < Math.max(MISSED_OF_REPEATS * repeats, MISSED_OF_USES * uses())
              && refetches < REFETCHED_OF_USES * uses();
    }
  }

  private double sum(double rent, ToDoubleFunction<Reuses.Choice> part) {
    return Stream.of(groups).map(group -> group.choose(rent, Reuses.NONE)).mapToDouble(part).sum();
  }

  /** The decision as a packet mark, which is 1 for the path and 2 for the plan. */
  int verdict() {
    return isOnPath ? 1 : 2;
  }

  void follow(long verdict) {
    if (verdict > 0 && !isJudgedHere) {
      isOnPath = verdict == 1;
    }
  }

  void age(long now, double kept) {
    refetches *= kept;
    for (Reuses group : groups) {
      group.age(now - agedAt, kept);
    }
    agedAt = now;
  }

  double uses() {
    return Stream.of(groups).mapToDouble(Reuses::uses).sum();
  }
}
