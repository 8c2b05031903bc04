package cairn.forwarder.daemon.management;

import cairn.forwarder.packet.TlvWriter;
import cairn.forwarder.router.Router;
import cairn.forwarder.router.Version;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Counters;

/** The {@code status/general} dataset. */
final class GeneralStatus {
  private static final int VERSION = 128;
  private static final int START_TIME = 129;
  private static final int CURRENT_TIME = 130;
  private static final int NAME_TREE_ENTRIES = 131;
  private static final int FIB_ENTRIES = 132;
  private static final int PIT_ENTRIES = 133;
  private static final int MEASUREMENTS_ENTRIES = 134;
  private static final int CS_ENTRIES = 135;
  private static final int SATISFIED = 153;
  private static final int UNSATISFIED = 154;

  private final Router router;
  private final long startMillis;

  GeneralStatus(Router router) {
    this.router = router;
    this.startMillis = router.scheduler().wallMillis();
  }

  void addTo(Dispatcher dispatcher) {
    dispatcher.dataset("status/general", name -> encode());
  }

  /**
   * Cairn has no NameTree, so the sum of the FIB's and the PIT's entries is reported as its size.
   */
  private TlvWriter encode() {
    Counters counts = router.counters();
    TlvWriter out =
        new TlvWriter()
            .text(VERSION, "cairn-" + Version.current())
            .number(START_TIME, startMillis)
            .number(CURRENT_TIME, router.scheduler().wallMillis())
            .number(NAME_TREE_ENTRIES, (long) router.fib().size() + router.pit().size())
            .number(FIB_ENTRIES, router.fib().size())
            .number(PIT_ENTRIES, router.pit().size())
            .number(MEASUREMENTS_ENTRIES, 0)
            .number(CS_ENTRIES, router.store().size());
    new PacketCounts(
            counts.get(Counter.IN_INTERESTS),
            counts.get(Counter.IN_DATA),
            counts.get(Counter.IN_NACKS))
        .writeAsIncoming(out);
    new PacketCounts(
            counts.get(Counter.OUT_INTERESTS),
            counts.get(Counter.OUT_DATA),
            counts.get(Counter.OUT_NACKS))
        .writeAsOutgoing(out);
    return out.number(SATISFIED, counts.get(Counter.SATISFIED))
        .number(UNSATISFIED, counts.get(Counter.UNSATISFIED));
  }
}
