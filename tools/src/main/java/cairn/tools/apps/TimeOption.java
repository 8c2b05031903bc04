package cairn.tools.apps;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.forwarder.util.input.Values;
import java.time.Duration;
import picocli.CommandLine;

/** Converts a command-line value such as {@code 250ms} to a duration. */
final class TimeOption implements CommandLine.ITypeConverter<Duration> {
  @Override
  public Duration convert(String text) {
    try {
      Duration time = Values.duration(text);
      checkArgument(time.toMillis() >= 1, "the time must be at least 1ms");
      return time;
    } catch (IllegalArgumentException e) {
      throw new CommandLine.TypeConversionException(e.getMessage());
    }
  }
}
