package cairn.forwarder.daemon.management;

import cairn.forwarder.core.store.ContentStore;
import cairn.forwarder.daemon.management.protocol.ControlField;
import cairn.forwarder.daemon.management.protocol.ControlParameters;
import cairn.forwarder.daemon.management.protocol.ControlResponse;
import cairn.forwarder.network.NetworkBuilder;
import cairn.forwarder.packet.TlvWriter;
import cairn.forwarder.router.Router;
import cairn.forwarder.util.accounting.Counter;

/** The {@code cs} module, which configures, erases and reports on the Content Store. */
final class StoreCommands {
  /** One command erases at most this many packets, so that forwarding does not wait for long. */
  private static final int ERASE_LIMIT = 4096;

  private static final int MAX_ERASING = 64;
  private static final long ADMIT = 1;
  private static final long SERVE = 2;
  private static final int INFO = 128;
  private static final int HITS = 129;
  private static final int MISSES = 130;
  private static final int ENTRIES = 135;

  private final Router router;
  private final ContentStore store;
  private int erasing;

  StoreCommands(Router router) {
    this.router = router;
    this.store = router.store();
  }

  void addTo(Dispatcher dispatcher) {
    dispatcher.command(
        "cs/config",
        Dispatcher.Format.needs()
            .allows(ControlField.CAPACITY, ControlField.FLAGS, ControlField.MASK),
        this::configure);
    dispatcher.asyncCommand(
        "cs/erase",
        Dispatcher.Format.needs(ControlField.NAME).allows(ControlField.COUNT),
        this::erase);
    dispatcher.dataset("cs/info", name -> info());
  }

  private ControlParameters configure(AuthorizedCommand call) {
    ControlParameters asked = call.parameters();
    long capacity = asked.number(ControlField.CAPACITY, store.capacity());
    Refusal.unless(
        capacity <= NetworkBuilder.MAX_CAPACITY,
        ControlResponse.MALFORMED,
        "the largest capacity is " + NetworkBuilder.MAX_CAPACITY);
    router.configure(router.cache().withCapacity((int) capacity));
    store.setAdmitting(asked.flag(ADMIT, store.isAdmitting()));
    store.setServing(asked.flag(SERVE, store.isServing()));
    return new ControlParameters()
        .with(ControlField.CAPACITY, capacity)
        .with(ControlField.FLAGS, flags());
  }

  /** The reply is sent only when the erasure is on the disk, so a restart cannot undo it. */
  private void erase(AuthorizedCommand call) {
    long wanted = call.parameters().number(ControlField.COUNT, Long.MAX_VALUE);
    Refusal.unless(wanted > 0, ControlResponse.MALFORMED, "the count must be positive");
    Refusal.unless(
        erasing < MAX_ERASING,
        ControlResponse.OVERLOADED,
        "too many erasures wait for the disk; try again");
    erasing++;
    store.whenLoaded(
        () -> {
          int erased = store.erase(call.prefix(), (int) Math.min(wanted, ERASE_LIMIT));
          ControlParameters body = call.parameters().with(ControlField.COUNT, erased);
          boolean hasMore = erased < wanted && store.holdsUnder(call.prefix());
          ControlResponse done =
              ControlResponse.ok(hasMore ? body.with(ControlField.CAPACITY, ERASE_LIMIT) : body);
          store.forceErasures(
              isSure -> {
                erasing--;
                call.reply()
                    .accept(
                        isSure
                            ? done
                            : ControlResponse.of(
                                ControlResponse.FAILED,
                                "the disk failed, so the packets may come back; see the log, and erase again"));
              });
        });
  }

  private TlvWriter info() {
    return new TlvWriter()
        .element(
            INFO,
            new TlvWriter()
                .number(ControlField.CAPACITY.type(), store.capacity())
                .number(ControlField.FLAGS.type(), flags())
                .number(ENTRIES, store.size())
                .number(HITS, router.counters().get(Counter.HITS))
                .number(MISSES, router.counters().get(Counter.MISSES)));
  }

  private long flags() {
    return (store.isAdmitting() ? ADMIT : 0) | (store.isServing() ? SERVE : 0);
  }
}
