package cairn.forwarder.daemon.management;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.plugin.loading.StrategySpec;
import cairn.forwarder.daemon.management.protocol.ControlField;
import cairn.forwarder.daemon.management.protocol.ControlParameters;
import cairn.forwarder.daemon.management.protocol.ControlResponse;
import cairn.forwarder.daemon.status.Inspector;
import cairn.forwarder.daemon.status.ReportJson;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Scopes;
import cairn.forwarder.router.CacheSettings;
import cairn.forwarder.router.Router;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * Cairn's own management module, {@code cairn}, which {@code cairn ctl} talks to. It sets caching
 * strategies, reloads the config, and serves listings of the router's state as JSON.
 */
final class CairnCommands {
  private static final int MAX_WAITING = 16;
  private static final int MAX_PREFIXES = 4096;

  private final Router router;
  private final Configuration configuration;
  private final JobQueue jsonJobs;
  private final JobQueue configJobs;

  /** Finds the rows under a prefix, and passes them to {@code then}, now or later. */
  private interface RowSource<T> {
    void find(Name prefix, int limit, Consumer<Stream<T>> then);
  }

  CairnCommands(Router router, Configuration configuration) {
    this.router = router;
    this.configuration = configuration;
    this.jsonJobs = new JobQueue(router.scheduler(), MAX_WAITING);
    this.configJobs = new JobQueue(router.scheduler(), MAX_WAITING);
  }

  void addTo(Dispatcher dispatcher) {
    Inspector inspector = new Inspector(router);
    DecisionTraces traces = new DecisionTraces(router);
    report(dispatcher, "status", from -> inspector.status());
    report(dispatcher, "faces", from -> inspector.faces());
    report(dispatcher, "neighbours", from -> inspector.neighbours());
    report(dispatcher, "strategies", from -> inspector.strategies());
    listing(dispatcher, "routes", (prefix, limit) -> inspector.routesUnder(prefix).limit(limit));
    listing(
        dispatcher, "prefixes", (prefix, limit) -> inspector.prefixesUnder(prefix).limit(limit));
    asyncListing(dispatcher, "store", router.store()::browseAll, Inspector::describe);
    listing(dispatcher, "marks", inspector::marksUnder);
    report(dispatcher, "decisions", from -> traces.take(from.id()));
    dispatcher.command("cairn/trace", Dispatcher.Format.needs(ControlField.NAME), traces::start);
    dispatcher.asyncCommand(
        "cairn/set", Dispatcher.Format.needs(ControlField.NAME, ControlField.URI), this::set);
    dispatcher.command("cairn/unset", Dispatcher.Format.needs(ControlField.NAME), this::unset);
    dispatcher.asyncCommand("cairn/reload", Dispatcher.Format.needs(), this::reload);
  }

  /** Adds a listing whose rows are read a slice at a time, and encoded off the router's thread. */
  private <T> void listing(
      Dispatcher dispatcher, String verb, BiFunction<Name, Integer, Stream<T>> source) {
    this.<T>asyncListing(
        dispatcher,
        verb,
        (prefix, limit, then) -> then.accept(source.apply(prefix, limit)),
        rows -> rows);
  }

  private <T> void asyncListing(
      Dispatcher dispatcher, String verb, RowSource<T> source, Function<List<T>, Object> finish) {
    dispatcher.listing(
        "cairn/" + verb,
        (name, from, publish) -> {
          ControlParameters asked = parametersIn(name);
          Name prefix = asked.has(ControlField.NAME) ? asked.name(ControlField.NAME) : Name.ROOT;
          long count = asked.number(ControlField.COUNT, Inspector.MAX_ROWS);
          int limit = (int) Math.max(0, Math.min(count, Inspector.MAX_ROWS));
          jsonJobs.<T, byte[]>submitRows(
              then -> source.find(prefix, limit, then),
              rows -> ReportJson.write(finish.apply(rows)),
              publish);
        });
  }

  private void report(Dispatcher dispatcher, String verb, Function<Face, Object> source) {
    dispatcher.listing(
        "cairn/" + verb,
        (name, from, publish) -> {
          Object report = source.apply(from);
          jsonJobs.submit(() -> ReportJson.write(report), publish);
        });
  }

  static ControlParameters parametersIn(Name request) {
    return request.size() > Dispatcher.VERB_LENGTH
        ? ControlParameters.decode(request.component(Dispatcher.VERB_LENGTH))
        : new ControlParameters();
  }

  /** The strategy is sent as YAML in the Uri field, which is the protocol's field for text. */
  private void set(AuthorizedCommand call) {
    Refusal.ifTooLong(call.prefix());
    Refusal.unless(
        Scopes.isContent(call.prefix()),
        ControlResponse.MALFORMED,
        "nothing under " + call.prefix() + " is ever stored");
    runOffThread(
        call,
        () -> configuration.strategy(call.parameters().text(ControlField.URI)),
        strategy -> {
          CacheSettings next = router.cache().withStrategy(call.prefix(), strategy);
          Refusal.unless(
              next.strategies().size()
                  <= Math.max(MAX_PREFIXES, router.cache().strategies().size()),
              ControlResponse.OVERLOADED,
              "at most " + MAX_PREFIXES + " prefixes may have a strategy");
          router.configure(next);
        });
  }

  private ControlParameters unset(AuthorizedCommand call) {
    Refusal.ifRoot(call.prefix());
    CacheSettings now = router.cache();
    Map<Name, StrategySpec> rest = new TreeMap<>(now.strategies());
    Refusal.unless(
        rest.remove(call.prefix()) != null,
        ControlResponse.MALFORMED,
        call.prefix() + " has no strategy of its own; see 'cairn ctl strategies'");
    router.configure(new CacheSettings(now.capacity(), now.options(), now.eviction(), rest));
    return call.parameters();
  }

  private void reload(AuthorizedCommand call) {
    runOffThread(
        call,
        () -> {
          configuration.reload();
          return true;
        },
        done -> {});
  }

  /** Runs {@code first} off the router's thread and {@code second} on it, and then replies. */
  private <T> void runOffThread(AuthorizedCommand call, Supplier<T> first, Consumer<T> second) {
    configJobs.<Runnable>submit(
        () -> {
          try {
            T result = first.get();
            return () -> {
              second.accept(result);
              call.reply().accept(ControlResponse.ok(new ControlParameters()));
            };
          } catch (RuntimeException e) {
            return () -> {
              throw e;
            };
          }
        },
        next -> Refusal.guard(call.reply(), next));
  }
}
