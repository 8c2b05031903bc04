package cairn.tools.lab.topology;

import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The kinds of topology file, told apart by how they begin and, failing that, by name. */
enum Format {
  XML("graphml|xml", "\\A<"),
  NODE_LINK("", "\\A\\{(?s:.*)\"nodes\"\\s*:\\s*\\["),
  MINI_NDN("conf", "\\A\\[\\s*\\w+\\s*\\]"),
  SNDLIB("", "(?im)\\A\\?SNDlib|^NODES\\s*\\($"),
  BRITE("brite", "(?i)\\ATopology:\\s*\\("),
  GML("gml", "(?im)^(?:Creator .*\\s)?graph\\s*\\["),
  NDNSIM("", "(?im)^router$"),
  ROCKETFUEL_MAP("cch", "\\A(?:\\d+\\s+@|-\\d+\\s+=)"),
  CAIRN("yaml|yml|json", "(?i)\\A(?:%YAML|\\{|---|[\"']?[\\w-]+[\"']?\\h*:(?:\\h|$|\\n))"),
  EDGE_LIST("", "(?!)");

  private final String extensions;
  private final Pattern start;

  Format(String extensions, String start) {
    this.extensions = extensions;
    this.start = Pattern.compile(start);
  }

  static Format of(Path file, String text) {
    String name = String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT);
    if (name.matches(".*\\.ya?ml(\\.gz)?")) {
      return CAIRN;
    }
    String content =
        text.lines()
            .map(String::strip)
            .filter(line -> !line.isEmpty() && !line.startsWith("#") && !line.startsWith(";"))
            .collect(Collectors.joining("\n"));
    return Stream.concat(
            Stream.of(values()).filter(format -> format.start.matcher(content).find()),
            Stream.of(values())
                .filter(
                    format ->
                        name.matches(".*\\.(" + format.extensions + ")(\\.(gz|xz|bz2|zst))?")))
        .findFirst()
        .orElse(EDGE_LIST);
  }
}
