package cairn.tools.lab.trace;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.tools.lab.text.Header;
import cairn.tools.lab.text.Lines;
import cairn.tools.lab.text.Separator;
import com.google.common.collect.ImmutableList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads the W3C Extended Log Format, which IIS and CloudFront write. A {@code #Fields} line names
 * the columns of the rows after it. It may change within a file, so each row is rearranged to fit
 * the first header.
 */
final class W3cLog extends TextLog {
  private static final Pattern FIELDS = Pattern.compile("(?i)#\\s*+fields:(.*)");

  /**
   * These columns are always looked for, because a later {@code #Fields} line may add one that the
   * first does not have.
   */
  private static final ImmutableList<String> ALWAYS_READ =
      ImmutableList.of("cs-method", "sc-status", "cs-uri-query", "c-ip", "sc-bytes");

  private int width;

  /** For each column of the header, its place in the current layout, or -1. */
  private List<Integer> places = List.of();

  private W3cLog(Lines lines, List<String> first) {
    super(
        lines,
        "the W3C Extended Log Format",
        new Header(Stream.concat(first.stream(), ALWAYS_READ.stream()).distinct().toList()));
  }

  /** Returns a reader if the first lines have a {@code #Fields} line. */
  static Optional<Table> of(Lines lines) {
    return lines.peek().stream()
        .flatMap(line -> fieldsOf(line).stream())
        .findFirst()
        .filter(fields -> fields.stream().noneMatch(field -> field.contains(",")))
        .map(fields -> new W3cLog(lines, fields));
  }

  private static Optional<List<String>> fieldsOf(String line) {
    Matcher directive = FIELDS.matcher(line);
    return directive.matches()
        ? Optional.of(
            Separator.SPACE.cellsOrNone(directive.group(1)).stream().map(Header::key).toList())
        : Optional.empty();
  }

  @Override
  public @Nullable List<String> next() {
    String line = lines.next();
    for (; line != null && line.startsWith("#"); line = lines.next()) {
      fieldsOf(line).ifPresent(this::changeLayout);
    }
    if (line == null) {
      return null;
    }
    List<String> cells = (line.contains("\t") ? Separator.TAB : Separator.SPACE).cellsOrNone(line);
    checkArgument(
        cells.size() == width,
        "the line has %s values, but the #Fields line before it names %s",
        cells.size(),
        width);
    // A dash stands for no value.
    return places.stream()
        .map(place -> place < 0 || cells.get(place).equals("-") ? "" : cells.get(place))
        .toList();
  }

  private void changeLayout(List<String> fields) {
    width = fields.size();
    places = header.names().stream().map(fields::indexOf).toList();
  }
}
