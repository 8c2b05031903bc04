package cairn.strategies.coordination;

import java.time.Duration;

/**
 * How long a round lasts. It goes on until the domain has seen {@code requests} requests and {@code
 * controlShare} of its Data bytes pays for the round's messages, but it always lasts between {@code
 * shortest} and {@code longest}.
 *
 * @param overspending how many times that share the rounds may cost while credit is left
 */
public record RoundLength(
    Duration shortest, Duration longest, int requests, double controlShare, double overspending) {
  /** The longest time that a message may state. */
  static final long MAX_MILLIS = 1L << 40;

  public RoundLength(Duration shortest, Duration longest, int requests, double controlShare) {
    this(shortest, longest, requests, controlShare, 2);
  }
}
