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
 * Lets only the routers' first few warnings through, unless {@code CAIRN_LOG} is set. Their own
 * limit on logging is by their clock, which in the lab runs thousands of times too fast.
 */
final class QuietLog extends TurboFilter {
  private static final int MAX_WARNINGS = 10;

  private final AtomicLong warnings = new AtomicLong();

  /** Returns what undoes it. */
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
