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
 * @param replyTo on a request, the router that the answer is for; on a Nack, a router only if the
 *     Nack came from the producer
 * @param copyTo a cache that also gets a copy of the Data
 */
public record Steering(int domain, Kind kind, int hopsLeft, int target, int replyTo, int copyTo) {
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
    /** Look the Interest up in its store, for a cache that missed. */
    TO_PEER
  }

  private static final List<Kind> KINDS = List.of(Kind.values());

  /** Returns the header for the next link, naming only the routers that lie in its direction. */
  public Steering onward(int onwardTarget, int onwardCopyTo) {
    return new Steering(domain, kind, hopsLeft - 1, onwardTarget, replyTo, onwardCopyTo);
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
        domain, kind, bounded(value, MAX_HOPS), router(value), router(value), router(value));
  }

  void encode(int type, TlvWriter out) {
    long wideDomain = Integer.toUnsignedLong(domain);
    int length =
        Tlv.varNumberSize(wideDomain)
            + 1
            + Tlv.varNumberSize(hopsLeft)
            + Tlv.varNumberSize(target + 1L)
            + Tlv.varNumberSize(replyTo + 1L)
            + Tlv.varNumberSize(copyTo + 1L);
    out.header(type, length)
        .varNumber(wideDomain)
        .varNumber(KINDS.indexOf(kind))
        .varNumber(hopsLeft);
    out.varNumber(target + 1L).varNumber(replyTo + 1L).varNumber(copyTo + 1L);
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
