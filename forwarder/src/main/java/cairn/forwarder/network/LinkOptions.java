package cairn.forwarder.network;

import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;

/**
 * What a network file says of a link beside its ends, delay and weight.
 *
 * @param line the line of the file that gives the link; 0 if it is not from a file
 * @param hasDelay whether the delay was given, and is not just the default of zero
 * @param addresses the {@code host:port} of its ends {@code a} and {@code b}; empty where they are
 *     the routers' own
 * @param mtu the largest frame in bytes, without IP and UDP headers
 * @param bandwidth in bits a second, each way
 * @param queue in packets, each way
 */
public record LinkOptions(
    int line,
    boolean hasDelay,
    List<String> addresses,
    Transport transport,
    OptionalInt mtu,
    Optional<Boolean> reliability,
    OptionalLong bandwidth,
    OptionalInt queue) {
  public static final int MAX_QUEUE = 1_000_000;

  /** A link of which only the delay and the weight are known. */
  public static final LinkOptions PLAIN =
      new LinkOptions(
          0,
          true,
          List.of(),
          Transport.UDP,
          OptionalInt.empty(),
          Optional.empty(),
          OptionalLong.empty(),
          OptionalInt.empty());

  /** What carries a link's frames between hosts. */
  public enum Transport {
    UDP,
    TCP
  }

  public LinkOptions withBandwidth(long bitsPerSecond) {
    return new LinkOptions(
        line,
        hasDelay,
        addresses,
        transport,
        mtu,
        reliability,
        OptionalLong.of(bitsPerSecond),
        queue);
  }

  public LinkOptions withQueue(int packets) {
    return new LinkOptions(
        line, hasDelay, addresses, transport, mtu, reliability, bandwidth, OptionalInt.of(packets));
  }

  /** Whether the lab models it as a link that is never congested and never fragments a packet. */
  public boolean isIdeal() {
    return mtu.isEmpty() && reliability.isEmpty() && bandwidth.isEmpty() && queue.isEmpty();
  }
}
