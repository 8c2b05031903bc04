package cairn.strategies.adaptive;

import java.util.Comparator;

/** A copy of a name at a router, as the coordinator sees it. */
final class Copy {
  static final Comparator<Copy> WEAKEST_FIRST =
      Comparator.<Copy>comparingDouble(Copy::value).thenComparingLong(copy -> copy.item.key);

  final Item item;
  final int router;

  /** True until the router reports that it has stored it. */
  boolean isPromised;

  /** True if it has lost its room to a promised copy, and stays only until that one comes. */
  boolean isOutbid;

  /** The milliseconds that it saves on the average request for its name; NaN until worked out. */
  float saving = Float.NaN;

  Copy(Item item, int router, boolean isPromised) {
    this.item = item;
    this.router = router;
    this.isPromised = isPromised;
  }

  /** The milliseconds that it saves each second. */
  double value() {
    return (double) item.rate * saving;
  }
}
