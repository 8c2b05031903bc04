package cairn.tools.lab.trace;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.forwarder.util.input.Words;
import cairn.tools.lab.text.Lines;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One object a line and nothing else, as cache simulators' traces have it. */
final class IdList implements LogReader {
  private static final Pattern NUMBER = Pattern.compile("-?\\d+");
  private static final Pattern URL = Pattern.compile("(/|\\w+://)\\S*");
  private static final Pattern SEPARATOR = Pattern.compile("[\\s,;|]|::");
  private static final double SOUND_SHARE = 0.8;
  private static final int LEAST_TO_JUDGE = 4;

  private final Lines lines;
  private @Nullable String title;

  private IdList(Lines lines, @Nullable String title) {
    this.lines = lines;
    this.title = title;
  }

  /** A reader, if the sample has one column. Some URLs hold commas, which part nothing. */
  static Optional<LogReader> of(Lines lines, List<String> sample) {
    List<String> ids = sample.stream().map(String::strip).toList();
    long plain = ids.stream().filter(id -> !SEPARATOR.matcher(id).find()).count();
    long urls = ids.stream().filter(id -> URL.matcher(id).matches()).count();
    if (plain == 0 || Math.max(plain, urls) <= SOUND_SHARE * ids.size()) {
      return Optional.empty();
    }
    String first = sample.get(0).strip();
    boolean isTitled =
        LogField.NAME.isKnownAs(first)
            || first.equalsIgnoreCase("id")
            || (sample.size() >= LEAST_TO_JUDGE
                && first.matches("[\\p{L} _]+")
                && sample.stream()
                    .skip(1)
                    .allMatch(line -> NUMBER.matcher(line.strip()).matches()));
    return Optional.of(new IdList(lines, isTitled ? first : null));
  }

  @Override
  public @Nullable LoggedRequest next() {
    for (String line = lines.next(); line != null; line = lines.next()) {
      String id = line.strip();
      checkArgument(!id.equals("*"), "'*' is a checkpoint, and no object");
      if (!id.startsWith("#") && !id.equals(title)) {
        return new LoggedRequest(
            LoggedRequest.UNTIMED, "", "", unquoted(id), LoggedRequest.UNSIZED);
      }
    }
    return null;
  }

  private static String unquoted(String id) {
    return id.length() > 2 && id.startsWith("\"") && id.endsWith("\"")
        ? id.substring(1, id.length() - 1)
        : id;
  }

  @Override
  public void note(Consumer<String> notes) {
    notes.accept(
        "read as one object a line" + (title == null ? "" : ", under " + Words.quote(title)));
  }
}
