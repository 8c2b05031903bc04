package cairn.tools.console;

import cairn.forwarder.util.input.Words;
import ch.qos.logback.classic.Level;
import ch.qos.logback.classic.LoggerContext;
import ch.qos.logback.classic.spi.Configurator;
import ch.qos.logback.classic.spi.ILoggingEvent;
import ch.qos.logback.classic.spi.ThrowableProxyUtil;
import ch.qos.logback.core.AppenderBase;
import ch.qos.logback.core.spi.ContextAwareBase;
import ch.qos.logback.core.status.NopStatusListener;
import java.time.Instant;
import org.slf4j.Logger;

/**
 * Sends the log to standard error, at the level in {@code CAIRN_LOG}. It is set up in code because
 * reading Logback's XML would slow every start.
 */
public final class LogSetup extends ContextAwareBase implements Configurator {
  public LogSetup() {}

  @Override
  public ExecutionStatus configure(LoggerContext loggers) {
    // Without a listener, Logback loads the time zones to print a report that is empty.
    loggers.getStatusManager().add(new NopStatusListener());
    StandardError appender = new StandardError();
    appender.setContext(loggers);
    appender.start();
    loggers.getLogger(Logger.ROOT_LOGGER_NAME).addAppender(appender);
    loggers.getLogger(Logger.ROOT_LOGGER_NAME).setLevel(Level.WARN);
    loggers.getLogger("cairn").setLevel(Level.toLevel(System.getenv("CAIRN_LOG"), Level.INFO));
    return ExecutionStatus.DO_NOT_INVOKE_NEXT_IF_ANY;
  }

  private static final class StandardError extends AppenderBase<ILoggingEvent> {
    @Override
    protected void append(ILoggingEvent event) {
      System.err.println(
          Instant.ofEpochMilli(event.getTimeStamp())
              + " "
              + event.getLevel()
              + " "
              + Words.printable(event.getFormattedMessage()));
      if (event.getThrowableProxy() != null) {
        System.err.println(ThrowableProxyUtil.asString(event.getThrowableProxy()));
      }
    }
  }
}
