package cairn.forwarder.core.link;

import cairn.forwarder.packet.MalformedPacketException;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvReader;
import cairn.forwarder.packet.TlvWriter;
import java.util.List;

/**
 * The link header that sends a packet to a router of the domain, whatever the FIB says about its
 * name. Routers are given by their numbers in the network file.
 *
 * @param domain the fingerprint of that file, which shows whether two routers number alike
 * @param hopsLeft how many more links the packet may cross
 * @param target the router that the packet is for
 * @param replyTo on a request, the router that the answer is for; on a search's refusal, the router
 *     that was searched; on any other Nack, a router only if the Nack came from the producer
 * @param copyTo a cache that also gets a copy of the Data
 * @param step on an Interest for a cache, how many caches it has been steered to before
 */
public record Steering(
    int domain, Kind kind, int hopsLeft, int target, int replyTo, int copyTo, int step) {
  public static final int NOBODY = -1;
  public static final int MAX_HOPS = 4095;

  /** What the target is to do. The order is the wire encoding. */
  public enum Kind {
    /** Look the Interest up in its store. */
    TO_CACHE,
    /** Send the Interest out of the domain. */
    TO_EGRESS,
    /** Take the Data or Nack as the answer to a steered Interest. */
    REPLY,
    /** Take the packet as a message from another router. */
    CONTROL,
    /** Look the Interest up in its store, and do not forward it on a miss. */
    SEARCH,
    /** Take the Nack as the answer to a search from the router that {@code replyTo} names. */
    NOT_STORED
  }

  private static final int MAX_STEP = 15;
  private static final List<Kind> KINDS = List.of(Kind.values());

  public Steering(int domain, Kind kind, int hopsLeft, int target, int replyTo, int copyTo) {
    this(domain, kind, hopsLeft, target, replyTo, copyTo, 0);
  }

  public Steering atStep(int value) {
    return new Steering(domain, kind, hopsLeft, target, replyTo, copyTo, value);
  }

  /** Returns the header for the next link, naming only the routers that lie in its direction. */
  public Steering onward(int onwardTarget, int onwardCopyTo) {
    return new Steering(domain, kind, hopsLeft - 1, onwardTarget, replyTo, onwardCopyTo, step);
  }

  /** The header of a Nack of this request. */
  public Steering reply(int hops) {
    return new Steering(domain, Kind.REPLY, hops, replyTo, NOBODY, NOBODY);
  }

  /** Whether this Nack came from beyond the domain, so that another way would not help. */
  public boolean isProducersNack() {
    return replyTo != NOBODY;
  }

  static Steering decode(TlvReader value) {
    int domain = (int) value.varNumber();
    Kind kind = KINDS.get(bounded(value, KINDS.size() - 1));
    return new Steering(
        domain,
        kind,
        bounded(value, MAX_HOPS),
        router(value),
        router(value),
        router(value),
        value.hasRemaining() ? bounded(value, MAX_STEP) : 0);
  }

  void encode(int type, TlvWriter out) {
    long wideDomain = Integer.toUnsignedLong(domain);
    int length =
        Tlv.varNumberSize(wideDomain)
            + 1
            + Tlv.varNumberSize(hopsLeft)
            + Tlv.varNumberSize(target + 1L)
            + Tlv.varNumberSize(replyTo + 1L)
            + Tlv.varNumberSize(copyTo + 1L)
            + (step == 0 ? 0 : 1);
    out.header(type, length)
        .varNumber(wideDomain)
        .varNumber(KINDS.indexOf(kind))
        .varNumber(hopsLeft);
    out.varNumber(target + 1L).varNumber(replyTo + 1L).varNumber(copyTo + 1L);
    if (step != 0) {
      out.varNumber(step);
    }
  }

  private static int router(TlvReader value) {
    return bounded(value, 0xffff) - 1;
  }

  private static int bounded(TlvReader value, int max) {
    long number = value.varNumber();
    if (number < 0 || number > max) {
      throw new MalformedPacketException("a steering field is out of range");
    }
    return (int) number;
  }
}
