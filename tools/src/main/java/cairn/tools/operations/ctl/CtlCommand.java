package cairn.tools.operations.ctl;

import cairn.forwarder.domain.service.CacheService;
import cairn.tools.operations.daemon.RouterOptions;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.Spec;

/**
 * The subcommands, options and help text of {@code cairn ctl}. {@link Control} does the work.
 * Common command lines never reach this class, because {@link PlainCtlLine} parses them first.
 */
@Command(
    name = "ctl",
    description = "Inspect or change a running router. Without a subcommand, show its status.")
@SuppressWarnings("NullAway.Init") // picocli sets the fields.
public final class CtlCommand implements Runnable {
  @Spec private CommandSpec spec;
  @Mixin private RouterOptions router;

  @Option(names = "--json", scope = ScopeType.INHERIT, description = "Print JSON.")
  private boolean json;

  /** The options that choose which rows of a long table to list. */
  static final class Selection {
    @Parameters(
        paramLabel = "PREFIX",
        arity = "0..1",
        defaultValue = "/",
        description = "List only the names under this prefix.")
    String prefix;

    @Option(
        names = "--limit",
        paramLabel = "N",
        description = "The most rows to list. Default: ${DEFAULT-VALUE}.")
    int limit = Control.DEFAULT_LIMIT;
  }

  @Override
  public void run() {
    status();
  }

  @Command(description = "Show the tables' sizes, the counters and the strategies.")
  void status() {
    control().status();
  }

  @Command(description = "List the faces and their traffic.")
  void faces() {
    control().faces();
  }

  @Command(
      description = "List the neighbouring Cairn routers and the state of each link.",
      aliases = "neighbors")
  void neighbours() {
    control().neighbours();
  }

  @Command(description = "List the domain's prefixes, and the routers that serve each.")
  void prefixes(@Mixin Selection selection) {
    control().prefixes(selection.prefix, selection.limit);
  }

  @Command(description = "Show each prefix's caching strategy and its counts.")
  void strategies() {
    control().strategies();
  }

  @Command(description = "List the routes.")
  void routes(@Mixin Selection selection) {
    control().routes(selection.prefix, selection.limit);
  }

  @Command(description = "List the stored packets.")
  void store(@Mixin Selection selection) {
    control().store(selection.prefix, selection.limit);
  }

  @Command(
      description =
          "List the names that a strategy wants in this store: 'replication' if still to be stored, 'update' if stored.")
  void marks(@Mixin Selection selection) {
    control().marks(selection.prefix, selection.limit);
  }

  @Command(description = "Set a prefix's caching strategy, until the next reload.")
  void set(
      @Parameters(paramLabel = "PREFIX", description = "A name prefix; / stands for every name.")
          String prefix,
      @Parameters(
              paramLabel = "STRATEGY",
              description =
                  "A strategy's name, or a map such as '{name: probcache, time-window: 5}'.")
          String strategy) {
    control().set(prefix, strategy);
  }

  @Command(
      description =
          "Remove a prefix's own caching strategy until the next reload, so that a shorter prefix's applies.")
  void unset(
      @Parameters(paramLabel = "PREFIX", description = "A prefix that has a strategy of its own.")
          String prefix) {
    control().unset(prefix);
  }

  @Command(description = "Read the config file again. If it has an error, nothing changes.")
  void reload() {
    control().reload();
  }

  @Command(description = "Remove the packets under a prefix from this router's store.")
  void erase(
      @Parameters(paramLabel = "PREFIX", description = "A name prefix; / stands for every name.")
          String prefix) {
    control().erase(prefix);
  }

  @Command(description = "Print each caching decision under a prefix as it is made.")
  void trace(
      @Parameters(paramLabel = "PREFIX", description = "A name prefix; / stands for every name.")
          String prefix,
      @Option(
              names = "--count",
              paramLabel = "N",
              description = "Stop after this many. Default: run until interrupted.")
          @Nullable Long count) {
    control().trace(prefix, count);
  }

  @Command(description = "Show every router of the domain, and the hit ratio of them all together.")
  void domain() {
    domainControl().domain();
  }

  @Command(description = "Show which routers of the domain hold packets under a name.")
  void locate(
      @Parameters(paramLabel = "NAME", description = "An object's name, or a prefix.")
          String name) {
    domainControl().locate(name);
  }

  @Command(description = "Fetch an object or a published folder into routers' stores.")
  void warm(
      @Parameters(paramLabel = "NAME", description = "Its name, with or without a version.")
          String name,
      @Option(
              names = "--at",
              paramLabel = "ROUTER",
              split = ",",
              description = "The routers to fill. Default: this one.")
          @Nullable List<String> routers,
      @Option(names = "--pin", description = "Keep it until it is unpinned or purged.") boolean pin,
      @Option(
              names = "--rate",
              paramLabel = "RATE",
              defaultValue = CacheService.DEFAULT_RATE / 1_000_000 + "Mbps",
              description = "The most that each router fetches. Default: ${DEFAULT-VALUE}.")
          String rate) {
    domainControl().warm(name, routers, pin, rate);
  }

  @Command(description = "Let the pinned objects under a name be evicted again.")
  void unpin(
      @Parameters(paramLabel = "NAME", description = "An object's name, or a prefix.") String name,
      @Option(
              names = "--at",
              paramLabel = "ROUTER",
              split = ",",
              description = "The routers to unpin it on. Default: all.")
          @Nullable List<String> routers) {
    domainControl().unpin(name, routers);
  }

  @Command(
      description =
          "Erase a prefix from every store of the domain. Routers that are down erase it when they return.")
  void purge(
      @Parameters(paramLabel = "PREFIX", description = "A name prefix; / stands for every name.")
          String prefix) {
    domainControl().purge(prefix);
  }

  private DomainControl domainControl() {
    return new DomainControl(
        router, json, spec.commandLine().getOut(), spec.commandLine().getErr());
  }

  private Control control() {
    return new Control(router, json, spec.commandLine().getOut(), spec.commandLine().getErr());
  }
}
