package cairn.forwarder.packet;

import java.util.ArrayList;
import java.util.List;

/** Converts Interests in packet format 0.2, which stock jndn still sends, to format 0.3. */
final class LegacyInterest {
  private static final int SELECTORS = 9;
  private static final int MAX_SUFFIX_COMPONENTS = 14;
  private static final int DELEGATION = 31;

  private LegacyInterest() {}

  /** Whether the element exists only in format 0.2: selectors, or a hint made of delegations. */
  static boolean isSignOfOldFormat(TlvReader field) {
    return field.type() == SELECTORS
        || (field.type() == Tlv.FORWARDING_HINT && field.children().find(DELEGATION));
  }

  /**
   * Selectors other than MustBeFresh and MaxSuffixComponents=1 have no 0.3 form and are dropped.
   */
  static Interest upgrade(Interest old) {
    InterestBuilder upgraded = new InterestBuilder(old.name()).canBePrefix(true);
    TlvReader fields = old.fields().expect(Tlv.NAME);
    while (fields.next()) {
      switch (fields.type()) {
        case SELECTORS -> readSelectors(fields.children(), upgraded);
        case Tlv.NONCE -> upgraded.nonce((int) fields.number());
        case Tlv.INTEREST_LIFETIME -> upgraded.lifetimeMillis(fields.numberUpTo(Long.MAX_VALUE));
        case Tlv.FORWARDING_HINT -> upgraded.forwardingHint(namesInHint(fields));
        default -> {
          if (Tlv.isCritical(fields.type())) {
            throw new MalformedPacketException(
                "critical type " + fields.type() + " is unknown in a 0.2 Interest");
          }
        }
      }
    }
    return upgraded.build();
  }

  private static void readSelectors(TlvReader selectors, InterestBuilder upgraded) {
    while (selectors.next()) {
      if (selectors.type() == Tlv.MUST_BE_FRESH) {
        upgraded.mustBeFresh(true);
      } else if (selectors.type() == MAX_SUFFIX_COMPONENTS) {
        upgraded.canBePrefix(selectors.numberUpTo(2) > 1);
      }
    }
  }

  /** The names of a forwarding hint, whether bare or inside the old delegations. */
  static List<Name> namesInHint(TlvReader hint) {
    List<Name> names = new ArrayList<>();
    for (TlvReader items = hint.children(); items.next(); ) {
      if (items.type() == Tlv.NAME) {
        names.add(items.name());
      } else if (items.type() == DELEGATION) {
        TlvReader delegation = items.children();
        if (delegation.find(Tlv.NAME)) {
          names.add(delegation.name());
        }
      } else if (Tlv.isCritical(items.type())) {
        throw new MalformedPacketException(
            "critical type " + items.type() + " is unknown in a forwarding hint");
      }
    }
    return List.copyOf(names);
  }
}
