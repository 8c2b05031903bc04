package cairn.forwarder.daemon.management;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.daemon.management.protocol.ControlField;
import cairn.forwarder.daemon.management.protocol.ControlParameters;
import cairn.forwarder.daemon.management.protocol.ControlResponse;
import cairn.forwarder.daemon.status.CommandReport;
import cairn.forwarder.daemon.status.ReportJson;
import cairn.forwarder.domain.service.CacheService;
import cairn.forwarder.domain.service.DomainCommand;
import cairn.forwarder.domain.service.Order;
import cairn.forwarder.packet.Name;
import cairn.forwarder.router.Router;
import com.google.common.base.Splitter;
import java.util.List;
import java.util.function.Consumer;

/**
 * The management commands that act on the whole domain. Each returns an id at once, in the field
 * Count. The listing {@code cairn/progress} then says how far each router has got.
 */
final class ServiceCommands {
  private static final int MAX_WAITING = 64;

  private final Router router;
  private final JobQueue jsonJobs;

  ServiceCommands(Router router) {
    this.router = router;
    this.jsonJobs = new JobQueue(router.scheduler(), MAX_WAITING);
  }

  void addTo(Dispatcher dispatcher) {
    Dispatcher.Format named = Dispatcher.Format.needs(ControlField.NAME);
    dispatcher.command("cairn/survey", named, call -> start(Order.Kind.SURVEY, call));
    dispatcher.command("cairn/locate", named, call -> start(Order.Kind.LOCATE, call));
    dispatcher.command("cairn/purge", named, call -> start(Order.Kind.PURGE, call));
    dispatcher.command(
        "cairn/unpin", named.allows(ControlField.URI), call -> start(Order.Kind.UNPIN, call));
    // Capacity is the rate in bits a second, and Flags is 1 to pin.
    dispatcher.command(
        "cairn/warm",
        named.allows(ControlField.URI, ControlField.CAPACITY, ControlField.FLAGS),
        call ->
            start(
                call.parameters().number(ControlField.FLAGS, 0) == 0
                    ? Order.Kind.WARM
                    : Order.Kind.WARM_AND_PIN,
                call));
    dispatcher.listing("cairn/progress", this::progress);
  }

  /**
   * The field Uri lists routers, separated by commas. Without it, a warm is for this router, and
   * the other commands for all.
   */
  private ControlParameters start(Order.Kind kind, AuthorizedCommand call) {
    CacheService service = router.service();
    ControlParameters asked = call.parameters();
    boolean isWarm = kind == Order.Kind.WARM || kind == Order.Kind.WARM_AND_PIN;
    List<String> routers =
        asked.has(ControlField.URI)
            ? Splitter.on(',').splitToList(asked.text(ControlField.URI))
            : isWarm ? List.of(service.self()) : service.routers();
    long rate = asked.number(ControlField.CAPACITY, CacheService.DEFAULT_RATE);
    return new ControlParameters()
        .with(
            ControlField.COUNT,
            service.start(kind, call.prefix(), routers, rate, () -> !call.from().isClosed()).id());
  }

  private void progress(Name request, Face from, Consumer<byte[]> publish) {
    DomainCommand command =
        router
            .service()
            .command(CairnCommands.parametersIn(request).number(ControlField.COUNT, 0))
            .orElseThrow(() -> new Refusal(ControlResponse.FAILED, "no such command is running"));
    CommandReport report = CommandReport.of(command);
    jsonJobs.submit(() -> ReportJson.write(report), publish);
  }
}
