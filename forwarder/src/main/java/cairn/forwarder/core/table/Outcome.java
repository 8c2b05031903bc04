package cairn.forwarder.core.table;

import cairn.forwarder.util.accounting.Counter;

/** How a consumer's request ended. The request log shows each under its name in lower case. */
public enum Outcome {
  /** The store of the consumer's own router answered it. */
  HIT(Counter.REQUEST_HITS),
  /** The store of another router of the domain answered it. */
  DOMAIN_HIT(Counter.REQUEST_HITS),
  /** It was answered by Data that an earlier request or a prefetch had already asked for. */
  JOINED(Counter.REQUESTS_JOINED),
  /** A producer, or a router outside the domain, answered it. */
  ORIGIN(Counter.REQUEST_ORIGIN_FETCHES),
  /** It was refused with a Nack. */
  NACK(Counter.REQUESTS_NACKED),
  /** Nothing answered it before it expired or its consumer left. */
  TIMEOUT(Counter.REQUESTS_TIMED_OUT);

  final Counter counter;

  Outcome(Counter counter) {
    this.counter = counter;
  }
}
