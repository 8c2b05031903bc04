package cairn.tools.lab.trace;

import static com.google.common.base.Preconditions.checkArgument;
import static com.google.common.base.Strings.nullToEmpty;

import cairn.tools.lab.text.Header;
import cairn.tools.lab.text.Lines;
import com.google.common.collect.ImmutableList;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a log that has no header and a fixed layout. Each layout is a regular expression whose
 * named groups are the columns. The group {@code host}, where there is one, goes in front of the
 * name.
 */
final class PatternLog extends TextLog {
  private static final String SYSLOG_PREFIX =
      "(?:(?:\\w{3} ++\\d\\d? [\\d:]{8}|\\d{4}-\\S++) \\S++ \\S+: )?";
  private static final String REQUEST_LINE =
      "\"(?<method>[^\\s\"]*+) *+(?<name>.*?)(?: {1,9}+HTTP/[\\d.]++)? {0,9}+\"";
  private static final String REST = "(?:\\s.*+)?";

  private static final ImmutableList<String> COLUMNS =
      ImmutableList.of("name", "client", "time", "size", "method", "status");

  private enum Layout {
    /**
     * Apache, nginx and Varnish write this. Combined Log Format adds fields at the end, and Apache
     * may put a virtual host in front. Old logs lack the user's fields or the protocol, and have
     * spaces and quotes in their paths.
     */
    COMMON(
        "Common Log Format",
        "",
        SYSLOG_PREFIX
            + "(?:(?<host>[^\\s:]++)(?::\\d++)? (?=\\S++ \\S++ \\S++ \\[)(?<!, )(?!- ))?"
            + "(?<client>[^\\s,]++)[^\\[\"]*+\\[(?<time>[^\\]]{8,40}+)\\]\\s++"
            + REQUEST_LINE
            + "\\s++(?<status>\\d{3}|-)\\s++(?<size>\\d++|-)"
            + REST),
    SQUID(
        "Squid's native log",
        "",
        SYSLOG_PREFIX
            + "(?<time>\\d{9,10}(?:\\.\\d++)?)\\s++-?\\d++\\s++(?<client>\\S++)\\s++\\w++/(?<status>\\d{1,3})"
            + "\\s++(?<size>\\d++|-)\\s++(?<method>\\S++)\\s++(?<name>\\S++)"
            + REST),
    /** The size is that of the whole object, which follows the bytes that were sent. */
    S3(
        "an Amazon S3 access log",
        "/",
        "\\S++ (?<host>\\S++) \\[(?<time>[^\\]]{8,40}+)\\] (?<client>\\S++) \\S++ \\S++ (?<method>\\w++\\.\\S++)"
            + " (?<name>\\S++) (?:\"[^\"]*+\"|-) (?<status>\\d{3}|-) \\S++ \\S++ (?<size>\\d++|-)"
            + REST),
    /** A client's port changes with each connection, so it is left out. */
    LOAD_BALANCER(
        "an AWS load balancer's log",
        "",
        "(?:\\w++ )?(?<time>\\d{4}-\\S++) \\S++ (?<client>\\S+):\\d++ \\S++(?: [-\\d.]++){3}"
            + " (?<status>\\d{3}|-) \\S++ \\d++ (?<size>\\d++) "
            + REQUEST_LINE
            + "(?: \".*+)?"),
    /** An object is an offset on one disk of one host. */
    MSR(
        "an MSR Cambridge block trace",
        ",",
        "(?<time>\\d{18}),(?<host>[^,]++,\\d++),(?<method>Read|Write),(?<name>\\d++),(?<size>\\d++),\\d++"),
    /** A miss is logged with a value of 0 bytes, so its size is unknown. */
    TWITTER(
        "a Twitter cache trace",
        "",
        "(?<time>\\d++),(?<name>.+),\\d++,(?:0|(?<size>\\d++)),(?<client>\\d++),"
            + "(?<method>gets?|set|add|replace|cas|append|prepend|delete|incr|decr),\\d++");

    private final String title;
    private final String afterHost;
    private final Pattern pattern;

    Layout(String title, String afterHost, String pattern) {
      this.title = title;
      this.afterHost = afterHost;
      this.pattern = Pattern.compile(pattern, Pattern.DOTALL);
    }

    boolean has(String group) {
      return pattern.pattern().contains("(?<" + group + ">");
    }

    /** Comma-separated rows may also stand under a header, which then says what they mean. */
    boolean fits(List<String> sample) {
      List<String> matching = sample.stream().filter(pattern.asMatchPredicate()).toList();
      return 4 * matching.size() > sample.size()
          && (has("status") || matching.contains(sample.get(0)));
    }
  }

  private final Layout layout;
  private final Matcher fields;

  private final boolean hasHost;

  private PatternLog(Lines lines, Layout layout) {
    super(lines, layout.title, new Header(COLUMNS.stream().filter(layout::has).toList()));
    this.layout = layout;
    fields = layout.pattern.matcher("");
    hasHost = layout.has("host");
  }

  /** Returns a reader if over a quarter of the sample is in one of the layouts. */
  static Optional<Table> of(Lines lines, List<String> sample) {
    return Stream.of(Layout.values())
        .filter(layout -> layout.fits(sample))
        .findFirst()
        .map(layout -> new PatternLog(lines, layout));
  }

  @Override
  public @Nullable List<String> next() {
    String line = nextLine();
    if (line == null) {
      return null;
    }
    checkArgument(fields.reset(line).matches(), "the line does not fit %s", layout.title);
    List<String> row = new ArrayList<>();
    header.names().forEach(group -> row.add(nullToEmpty(fields.group(group))));
    if (hasHost && fields.group("host") != null) {
      row.set(0, fields.group("host") + layout.afterHost + row.get(0));
    }
    return row;
  }
}
