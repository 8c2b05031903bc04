package cairn.forwarder.daemon;

import cairn.forwarder.daemon.config.RequestLogSettings;
import cairn.forwarder.daemon.requestlog.LogFiles;
import cairn.forwarder.daemon.requestlog.RequestLog;
import cairn.forwarder.daemon.transport.EventLoop;
import cairn.forwarder.router.Router;
import com.google.common.util.concurrent.MoreExecutors;
import com.google.common.util.concurrent.ThreadFactoryBuilder;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Opens, resizes and closes the request log as the config says. Its methods wait for the router's
 * thread, so that thread must not call them.
 */
final class ConfiguredRequestLog {
  private static final Logger LOG = LoggerFactory.getLogger(ConfiguredRequestLog.class);
  private static final Duration CLOSE_TIMEOUT = Duration.ofSeconds(10);

  private record Running(Path path, LogFiles files, RequestLog log, ExecutorService writer) {}

  private final EventLoop loop;
  private final Router router;
  private @Nullable Running running;

  ConfiguredRequestLog(EventLoop loop, Router router) {
    this.loop = loop;
    this.router = router;
  }

  /** Applies the log's settings together with the rest. If either throws, the running log stays. */
  void apply(@Nullable RequestLogSettings wanted, Runnable applyTheRest) {
    Running before = running;
    if (wanted == null) {
      applyTheRest.run();
      close();
    } else if (before != null && before.path.equals(wanted.path())) {
      applyTheRest.run();
      before.writer.execute(() -> before.files.resize(wanted.size()));
    } else {
      LogFiles files = LogFiles.open(wanted.path(), wanted.size());
      try {
        applyTheRest.run();
      } catch (RuntimeException e) {
        close(files);
        throw e;
      }
      start(wanted.path(), files);
    }
  }

  /** One task ends the old log and starts the new one, so that no request falls between them. */
  private void start(Path path, LogFiles files) {
    ExecutorService writer =
        Executors.newSingleThreadExecutor(
            new ThreadFactoryBuilder().setNameFormat("request-log").setDaemon(true).build());
    Running before = running;
    RequestLog log =
        loop.call(
            () -> {
              if (before != null) {
                before.log.close();
              }
              RequestLog started = new RequestLog(router, files, writer);
              started.follow(router.service());
              return started;
            });
    running = new Running(path, files, log, writer);
    if (before != null) {
      finish(before);
    }
  }

  /** Stops logging, and waits until the last requests are written. */
  void close() {
    if (running != null) {
      loop.run(running.log::close);
      finish(running);
      running = null;
    }
  }

  private static void finish(Running stopped) {
    MoreExecutors.shutdownAndAwaitTermination(stopped.writer, CLOSE_TIMEOUT);
    close(stopped.files);
  }

  private static void close(LogFiles files) {
    try {
      files.close();
    } catch (IOException e) {
      LOG.warn("the end of {} may be lost: {}", files, e.getMessage());
    }
  }
}
