package cairn.tools.lab.trace;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.tools.lab.text.Header;
import cairn.tools.lab.text.Lines;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Reads a log with one JSON object on each line. The columns are the keys that the first lines use.
 * A key within a nested object is named by its path, such as {@code request.uri}.
 */
final class JsonLines extends TextLog {
  private static final int MAX_COLUMNS = 1000;
  private static final JsonFactory JSON =
      JsonFactory.builder()
          .streamReadConstraints(
              StreamReadConstraints.builder().maxNestingDepth(20).maxNameLength(200).build())
          .build();

  private JsonLines(Lines lines, Header header) {
    super(lines, "JSON lines", header);
  }

  /** Returns a reader if most of the sample is JSON objects. */
  static Optional<Table> of(Lines lines, List<String> sample) {
    Set<String> keys = new LinkedHashSet<>();
    int objects = 0;
    for (String line : sample) {
      Optional<Map<String, String>> values = valuesOf(line);
      values.ifPresent(found -> found.keySet().stream().limit(MAX_COLUMNS).forEach(keys::add));
      objects += values.isPresent() ? 1 : 0;
    }
    return 2 * objects < sample.size()
        ? Optional.empty()
        : Optional.of(new JsonLines(lines, new Header(keys.stream().limit(MAX_COLUMNS).toList())));
  }

  @Override
  public @Nullable List<String> next() {
    String line = nextLine();
    if (line == null) {
      return null;
    }
    Optional<Map<String, String>> values = valuesOf(line);
    checkArgument(values.isPresent(), "the line is not one whole JSON object");
    return header.names().stream().map(key -> values.get().getOrDefault(key, "")).toList();
  }

  /** Returns nothing unless the line is exactly one object. */
  private static Optional<Map<String, String>> valuesOf(String line) {
    Map<String, String> values = new LinkedHashMap<>();
    try (JsonParser json = JSON.createParser(line)) {
      if (json.nextToken() != JsonToken.START_OBJECT) {
        return Optional.empty();
      }
      readObject(json, "", values);
      return json.nextToken() == null ? Optional.of(values) : Optional.empty();
    } catch (IOException notJson) {
      return Optional.empty();
    }
  }

  /** Numbers stay as they were written, so that a long id or time loses no digit. */
  private static void readObject(JsonParser json, String path, Map<String, String> values)
      throws IOException {
    for (String key = json.nextFieldName(); key != null; key = json.nextFieldName()) {
      switch (json.nextToken()) {
        case START_OBJECT -> readObject(json, path + key + ".", values);
        case START_ARRAY -> json.skipChildren();
        case VALUE_NULL -> values.put(path + key, "");
        default -> values.put(path + key, json.getText().strip());
      }
    }
  }
}
