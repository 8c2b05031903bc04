package cairn.tools.topology;

import java.nio.file.Path;
import java.util.Locale;
import java.util.stream.Stream;

/** The kinds of topology file, told apart by name and, failing that, by how they begin. */
enum Format {
  CAIRN("yaml|yml|json", "(?!)"),
  GRAPHML("graphml|xml", "<.*"),
  MINI_NDN("conf", "\\[\\w+\\].*"),
  ROCKETFUEL_MAP("cch", "\\d+\\s+@.*"),
  ROCKETFUEL_LINKS("intra", "[^\\s:]+\\s+\\S+\\s+[\\d.]+");

  private final String extensions;
  private final String firstLine;

  Format(String extensions, String firstLine) {
    this.extensions = extensions;
    this.firstLine = firstLine;
  }

  static Format of(Path file, String text) {
    String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
    String first =
        text.lines()
            .map(String::strip)
            .filter(line -> !line.isEmpty() && !line.startsWith("#"))
            .findFirst()
            .orElse("");
    return Stream.concat(
            Stream.of(values())
                .filter(format -> name.matches(".*\\.(" + format.extensions + ")(\\.gz)?")),
            Stream.of(values()).filter(format -> first.matches(format.firstLine)))
        .findFirst()
        .orElse(CAIRN);
  }
}
