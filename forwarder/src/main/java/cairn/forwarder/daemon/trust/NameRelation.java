package cairn.forwarder.daemon.trust;

import cairn.forwarder.packet.Name;

/** A relation that a trust rule may require between two names. */
public enum NameRelation {
  EQUAL,
  IS_PREFIX_OF,
  IS_STRICT_PREFIX_OF;

  boolean holds(Name first, Name second) {
    return first.isPrefixOf(second)
        && switch (this) {
          case EQUAL -> first.size() == second.size();
          case IS_PREFIX_OF -> true;
          case IS_STRICT_PREFIX_OF -> first.size() < second.size();
        };
  }
}
