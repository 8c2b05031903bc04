package cairn.tools.apps.endpoints;

import cairn.forwarder.packet.Data;

/** The outcome of an Interest that a {@link Session} has sent. */
public sealed interface Answer {
  /** Data, and whether a router on its way marked it for congestion. */
  record Received(Data data, boolean congested) implements Answer {}

  /** A Nack or a time-out, with the reason in words. */
  record Missed(boolean nacked, String reason) implements Answer {}
}
