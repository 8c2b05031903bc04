package cairn.forwarder.daemon.management.security;

import cairn.forwarder.util.input.Words;
import com.google.common.collect.ImmutableSet;
import java.util.stream.Stream;

/** A group of local commands that can be granted. Those of the RIB have a policy of their own. */
public enum Privilege {
  FACES,
  FIB,
  /** Also covers the caching strategies, their traces, and reading Cairn's own listings. */
  CS,
  STRATEGY_CHOICE,
  /** Reloading, and every other command that is Cairn's own. */
  CONFIG;

  private static final ImmutableSet<String> CACHING =
      ImmutableSet.of("set", "unset", "trace", "authenticate");

  static Privilege neededFor(String module, String verb) {
    return module.equals("cairn") && CACHING.contains(verb)
        ? CS
        : Stream.of(values())
            .filter(each -> Words.of(each).equals(module))
            .findAny()
            .orElse(CONFIG);
  }
}
