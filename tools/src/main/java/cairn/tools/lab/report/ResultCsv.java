package cairn.tools.lab.report;

import cairn.forwarder.util.input.Values;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.dataformat.csv.CsvFactory;
import com.fasterxml.jackson.dataformat.csv.CsvGenerator;
import java.io.IOException;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Results as CSV, with one row for each run. The columns are the JSON's single values and the swept
 * keys. A swept key that has the name of a field gets the prefix {@code sweep.}.
 */
final class ResultCsv {
  private ResultCsv() {}

  static String of(List<RunResult> runs) {
    StringWriter text = new StringWriter();
    try (CsvGenerator csv = new CsvFactory().createGenerator(text)) {
      for (int i = 0; i < runs.size(); i++) {
        Map<String, String> row = row(runs.get(i));
        if (i == 0) {
          write(csv, row.keySet());
        }
        write(csv, row.values());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return text.toString();
  }

  private static Map<String, String> row(RunResult run) {
    Map<String, String> row = new LinkedHashMap<>();
    JsonNode json = ResultJson.MAPPER.valueToTree(run);
    for (Map.Entry<String, JsonNode> field : json.properties()) {
      JsonNode value = field.getValue();
      if (field.getKey().equals("sweep")) {
        run.sweep()
            .forEach(
                (key, swept) ->
                    row.put(
                        json.has(key) ? "sweep." + key : asText(key),
                        swept instanceof Double number
                            ? Values.format(number)
                            : asText(swept.toString())));
      } else if (value.isValueNode()) {
        row.put(field.getKey(), value.isTextual() ? asText(value.asText()) : value.asText(""));
      }
    }
    return row;
  }

  /** A spreadsheet would take these first characters for a formula. */
  private static String asText(String cell) {
    return cell.matches("(?s)\\s*[-=+@].*") ? "'" + cell : cell;
  }

  private static void write(CsvGenerator csv, Collection<String> cells) throws IOException {
    csv.writeArray(cells.toArray(String[]::new), 0, cells.size());
  }
}
