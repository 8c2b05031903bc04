package cairn.tools.lab;

import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.Logger;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.turbo.TurboFilter;
import ch.qos.logback.core.spi.FilterReply;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;
import org.slf4j.Marker;

/**
 * A log filter that lets only the routers' first few warnings through, unless {@code CAIRN_LOG} is
 * set. The routers limit their own logging by their clock, which in the lab runs thousands of times
 * too fast for that.
 */
final class QuietLog extends TurboFilter {
  private static final int MAX_WARNINGS = 10;

  private final AtomicLong warnings = new AtomicLong();

  /** Installs the filter, and returns the action that removes it. */
  static Runnable install() {
    if (System.getenv("CAIRN_LOG") != null
        || !(LoggerFactory.getILoggerFactory() instanceof LoggerContext loggers)) {
      return () -> {};
    }
    QuietLog filter = new QuietLog();
    filter.start();
    loggers.addTurboFilter(filter);
    return () -> loggers.getTurboFilterList().remove(filter);
  }

  @Override
  public FilterReply decide(
      @Nullable Marker marker,
      Logger logger,
      Level level,
      @Nullable String format,
      Object @Nullable [] arguments,
      @Nullable Throwable error) {
    return level.isGreaterOrEqual(Level.WARN)
            && (format == null || warnings.incrementAndGet() <= MAX_WARNINGS)
        ? FilterReply.NEUTRAL
        : FilterReply.DENY;
  }
}
