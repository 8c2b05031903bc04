package cairn.forwarder.daemon.management.security;

import cairn.forwarder.util.input.Words;
import com.google.common.collect.ImmutableSet;
import java.util.stream.Stream;

/**
 * A group of commands that {@code management.authorizations} can grant. The first four are NFD's.
 */
public enum Privilege {
  FACES,

  /** Also covers the routes of other faces, unless {@code local-registration} is set. */
  FIB,

  /**
   * Also covers the caching strategies, their traces, the commands for the whole domain, and
   * reading Cairn's own listings.
   */
  CS,
  STRATEGY_CHOICE,
  /** Reloading, and every other command that is Cairn's own. */
  CONFIG;

  private static final ImmutableSet<String> CACHING =
      ImmutableSet.of(
          "set", "unset", "trace", "authenticate", "locate", "warm", "unpin", "purge", "survey");

  static Privilege neededFor(String module, String verb) {
    return module.equals("cairn") && CACHING.contains(verb)
        ? CS
        : Stream.of(values())
            .filter(each -> Words.of(each).equals(module))
            .findAny()
            .orElse(CONFIG);
  }
}
