package cairn.tools.lab.report;

import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.TextFiles;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.stream.Collectors;

/** Results as JSON. */
public final class ResultJson {
  static final ObjectMapper MAPPER =
      JsonMapper.builder()
          .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .defaultSetterInfo(JsonSetter.Value.construct(Nulls.FAIL, Nulls.FAIL))
          .build();

  private static final long MAX_BYTES = 1L << 30;
  private static final String FIX = "; name a file that 'cairn lab' or 'cairn traffic' wrote";

  private record Header(int format) {}

  private ResultJson() {}

  public static String write(Results results) {
    try {
      return MAPPER.writerWithDefaultPrettyPrinter().writeValueAsString(results) + "\n";
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static Results read(Path file) {
    int format = parse(file, Header.class).format;
    if (format > Results.FORMAT) {
      throw new InputException(
          file,
          "a later release wrote these results (format "
              + format
              + "); upgrade Cairn to read them");
    }
    Results results = parse(file, Results.class);
    if (!isConsistent(results)) {
      throw new InputException(file, "the results do not match their own network" + FIX);
    }
    return results;
  }

  private static boolean isConsistent(Results results) {
    Results.HostPart host = results.host();
    return isConsistent(results.scenario().layout())
        && results.runs().stream()
            .allMatch(
                run ->
                    (run.layout() == null || isConsistent(run.layout()))
                        && run.linkLoad().size() == results.layoutOf(run).links().size())
        && (host == null
            || (host.tally().links.size() == results.scenario().links().size()
                && host.tally().timeline.widthNanos > 0));
  }

  private static boolean isConsistent(Layout layout) {
    Set<String> routers =
        layout.routers().stream()
            .map(ScenarioSummary.RouterSummary::name)
            .collect(Collectors.toSet());
    return !routers.isEmpty()
        && layout.links().stream()
            .allMatch(
                ends ->
                    ends.size() == 2
                        && !ends.get(0).equals(ends.get(1))
                        && routers.containsAll(ends));
  }

  private static <T> T parse(Path file, Class<T> type) {
    try (BufferedReader reader = TextFiles.open(file)) {
      if (Files.size(file) > MAX_BYTES) {
        throw new InputException(file, "the file is over the limit of 1 GiB");
      }
      T value = MAPPER.readValue(reader, type);
      if (value == null) {
        throw new InputException(file.toString(), 1, "it holds no results" + FIX);
      }
      return value;
    } catch (JacksonException e) {
      throw new InputException(
          file.toString(),
          e.getLocation() == null ? 0 : e.getLocation().getLineNr(),
          "these are not results, or they are cut short" + FIX);
    } catch (IOException e) {
      throw TextFiles.failure(file, e);
    }
  }
}
