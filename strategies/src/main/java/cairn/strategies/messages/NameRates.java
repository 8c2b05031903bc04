package cairn.strategies.messages;

import cairn.strategies.demand.NameRate;
import com.google.errorprone.annotations.CanIgnoreReturnValue;

/** How a name travels with its size and rate. */
public final class NameRates {
  private NameRates() {}

  @CanIgnoreReturnValue
  public static MessageWriter write(NameRate entry, MessageWriter out) {
    return out.name(entry.name()).number(entry.size()).rate(entry.rate());
  }

  public static NameRate read(MessageReader in) {
    return new NameRate(in.name(), in.number(1, NameRate.MAX_SIZE), in.rate());
  }
}
