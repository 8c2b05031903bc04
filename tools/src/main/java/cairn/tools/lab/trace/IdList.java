package cairn.tools.lab.trace;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.forwarder.util.input.Words;
import cairn.tools.lab.text.Header;
import cairn.tools.lab.text.Lines;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a trace with one object's id or URL on each line, as many cache simulators have it. */
final class IdList extends TextLog {
  private static final Pattern URL = Pattern.compile("(/|\\w+://)\\S*");
  private static final Pattern SEPARATOR = Pattern.compile("[\\s,;|]|::");
  private static final double MIN_SHARE_OF_IDS = 0.8;

  /** A first line of letters is a heading if this many lines of numbers follow it. */
  private static final int MIN_NUMBERS_UNDER_HEADING = 3;

  private final @Nullable String heading;

  private IdList(Lines lines, @Nullable String heading) {
    super(
        lines,
        "one object a line" + (heading == null ? "" : ", under " + Words.quote(heading)),
        new Header(List.of("name")));
    this.heading = heading;
  }

  /** Returns a reader if the sample has one column. A comma within a URL is no separator. */
  static Optional<Table> of(Lines lines, List<String> sample) {
    long plain = sample.stream().filter(id -> !SEPARATOR.matcher(id).find()).count();
    long urls = sample.stream().filter(URL.asMatchPredicate()).count();
    if (plain == 0 || Math.max(plain, urls) <= MIN_SHARE_OF_IDS * sample.size()) {
      return Optional.empty();
    }
    String first = sample.get(0);
    boolean isHeading =
        LogField.NAME.isKnownAs(first)
            || first.equalsIgnoreCase("id")
            || (sample.size() > MIN_NUMBERS_UNDER_HEADING
                && first.matches("[\\p{L} _]+")
                && sample.stream().skip(1).allMatch(line -> line.matches("-?\\d+")));
    return Optional.of(new IdList(lines, isHeading ? first : null));
  }

  @Override
  public @Nullable List<String> next() {
    String id = nextLine();
    while (id != null && id.equals(heading)) {
      id = nextLine();
    }
    if (id == null) {
      return null;
    }
    checkArgument(!id.equals("*"), "'*' marks a checkpoint, and is not an object");
    boolean isQuoted = id.length() > 2 && id.startsWith("\"") && id.endsWith("\"");
    return List.of(isQuoted ? id.substring(1, id.length() - 1) : id);
  }
}
