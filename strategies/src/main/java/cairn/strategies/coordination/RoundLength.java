package cairn.strategies.coordination;

import java.time.Duration;

/**
 * How long rounds last: until the domain has seen so many requests, and that share of its Data
 * bytes pays for the round's messages, but from {@code shortest} to {@code longest}.
 */
public record RoundLength(Duration shortest, Duration longest, int requests, double controlShare) {
  /** No time in a message is longer. */
  static final long MAX_MILLIS = 1L << 40;
}
