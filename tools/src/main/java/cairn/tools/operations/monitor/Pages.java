package cairn.tools.operations.monitor;

import static java.nio.charset.StandardCharsets.UTF_8;

import cairn.forwarder.daemon.Daemon;
import cairn.forwarder.daemon.status.CommandReport;
import cairn.forwarder.daemon.status.Inspector;
import cairn.forwarder.domain.service.DomainCommand;
import cairn.forwarder.util.accounting.Counter;
import cairn.tools.lab.report.Markup;
import com.google.common.io.Resources;
import com.google.common.util.concurrent.Uninterruptibles;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.netty.util.concurrent.DefaultThreadFactory;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executor;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Supplier;

/** Makes the reply for each of the monitor's paths. Only the web server's thread uses it. */
final class Pages {
  private static final int TIMEOUT_SECONDS = 2;
  private static final long SURVEY_MILLIS = 800;
  private static final String STYLE = "text/css; charset=utf-8";

  /** Another thread waits for the router, so that the web server's thread can time out. */
  private final Executor waiter =
      Executors.newCachedThreadPool(new DefaultThreadFactory("monitor-waiter", true));

  private final Daemon daemon;
  private final History history = new History();
  private final Supplier<Optional<DomainPanel>> domain =
      new SharedSnapshot<>(this::surveyDomain, System::nanoTime);
  private final Supplier<Reply> metrics = new SharedSnapshot<>(this::metrics, System::nanoTime);
  private final Supplier<Reply> status = new SharedSnapshot<>(() -> status(true), System::nanoTime);
  private final Supplier<Reply> statusWithoutNames =
      new SharedSnapshot<>(() -> status(false), System::nanoTime);
  private Optional<DomainPanel> panel = Optional.empty();
  private CompletableFuture<?> lastInspection = CompletableFuture.completedFuture(true);

  Pages(Daemon daemon) {
    this.daemon = daemon;
  }

  Reply answer(String path, BooleanSupplier maySeeNames) {
    return switch (path) {
      case "/" -> {
        panel = domain.get();
        yield (maySeeNames.getAsBoolean() ? status : statusWithoutNames).get();
      }
      case "/metrics" -> metrics.get();
      case "/health" -> orUnavailable(inspect(router -> Reply.text(HttpResponseStatus.OK, "ok")));
      case "/report.css" -> asset(STYLE, Markup.class, "report.css");
      case "/status.css" -> asset(STYLE, Pages.class, "status.css");
      case "/status.js" -> asset("text/javascript; charset=utf-8", Pages.class, "status.js");
      default -> Reply.text(HttpResponseStatus.NOT_FOUND, "the pages are /, /metrics and /health");
    };
  }

  /** Adds to the history, which is kept whether or not anyone is watching. */
  void sample() {
    inspect(
            router -> {
              // The router starts to count popular names when it is first asked for them.
              router.popular(0);
              return router.status();
            })
        .ifPresent(
            status ->
                history.add(
                    System.nanoTime() / 1e9,
                    status.count(Counter.HITS),
                    status.count(Counter.MISSES),
                    status.strategies()));
  }

  /** The web server waits for the survey, so routers that are slow to answer are left out. */
  private Optional<DomainPanel> surveyDomain() {
    return inspect(Inspector::network)
        .flatMap(network -> network)
        .filter(network -> network.size() <= DomainPanel.MAX_ROUTERS)
        .flatMap(
            network ->
                inspect(Inspector::survey)
                    .flatMap(this::awaitAnswers)
                    .map(report -> new DomainPanel(network, report)));
  }

  private Optional<CommandReport> awaitAnswers(DomainCommand survey) {
    survey.finished().copy().completeOnTimeout(false, SURVEY_MILLIS, TimeUnit.MILLISECONDS).join();
    return inspect(router -> CommandReport.of(survey));
  }

  private Reply metrics() {
    return orUnavailable(
        inspect(router -> new Metrics(router.status(), router.faces())).map(Metrics::reply));
  }

  private Reply status(boolean showsNames) {
    return orUnavailable(
        inspect(router -> new StatusPage(router, history, showsNames, panel))
            .map(page -> Reply.ok("text/html; charset=utf-8", page.html())));
  }

  /**
   * Runs the reader on the forwarding thread. The result is empty if that thread does not answer in
   * time, and nothing more is queued for it until it does.
   */
  private <T> Optional<T> inspect(Function<Inspector, T> reader) {
    if (!lastInspection.isDone()) {
      return Optional.empty();
    }
    CompletableFuture<T> result =
        CompletableFuture.supplyAsync(() -> daemon.inspect(reader), waiter);
    lastInspection = result;
    try {
      return Optional.ofNullable(
          Uninterruptibles.getUninterruptibly(result, TIMEOUT_SECONDS, TimeUnit.SECONDS));
    } catch (TimeoutException e) {
      return Optional.empty();
    } catch (ExecutionException e) {
      throw new IllegalStateException(e.getCause());
    }
  }

  private static Reply orUnavailable(Optional<Reply> reply) {
    return reply.orElse(
        Reply.text(
            HttpResponseStatus.SERVICE_UNAVAILABLE, "the forwarding thread does not answer"));
  }

  private static Reply asset(String type, Class<?> owner, String name) {
    try {
      return Reply.ok(type, Resources.toString(Resources.getResource(owner, name), UTF_8));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
