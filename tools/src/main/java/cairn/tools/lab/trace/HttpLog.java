package cairn.tools.lab.trace;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.forwarder.util.input.Values;
import cairn.forwarder.util.input.Words;
import cairn.tools.lab.text.Lines;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A web server's or proxy's log. Only a GET that found its object is a request. */
final class HttpLog implements LogReader {
  private enum Layout {
    /**
     * Also Combined, whose further fields follow, and Apache's form with a virtual host in front.
     * Old logs leave out the user's fields or the protocol, and have spaces and quotes in paths.
     */
    COMMON(
        "Common Log Format",
        "(?:(?<host>\\S++) (?=\\S+ \\S+ \\S+ \\[)(?!- ))?(?<client>[^\\s,]++)[^\\[\"]*+"
            + "\\[(?<time>[^\\]]{8,40}+)\\]\\s++\"(?<method>[^\\s\"]*+) *+(?<name>.*?)(?: ++HTTP/[\\d.]++)? *+\""
            + "\\s++(?<status>\\d{3}|-)\\s++(?<size>\\d++|-)(?:\\s.*+)?"),
    SQUID(
        "Squid's format",
        "(?<host>)(?<time>\\d{9,10}(?:\\.\\d++)?)\\s++-?\\d++\\s++(?<client>\\S++)\\s++\\w++/(?<status>\\d{1,3})"
            + "\\s++(?<size>\\d++|-)\\s++(?<method>\\S++)\\s++(?<name>\\S++)(?:\\s.*+)?");

    private final String title;
    private final String pattern;

    Layout(String title, String pattern) {
      this.title = title;
      this.pattern = pattern;
    }

    Matcher matcher() {
      return Pattern.compile(pattern, Pattern.DOTALL).matcher("");
    }
  }

  private final Lines lines;
  private final Layout layout;
  private final Matcher fields;
  private final Timestamps times;
  private long leftOut;

  private HttpLog(Lines lines, Layout layout, Timestamps times) {
    this.lines = lines;
    this.layout = layout;
    this.fields = layout.matcher();
    this.times = times;
  }

  /** A reader, if a fair part of the sample is in one of the layouts. */
  static Optional<LogReader> of(Lines lines, List<String> sample, Timestamps times) {
    return Stream.of(Layout.values())
        .filter(
            layout -> {
              Matcher fields = layout.matcher();
              return 4
                      * sample.stream().filter(line -> fields.reset(line.strip()).matches()).count()
                  > sample.size();
            })
        .findFirst()
        .map(layout -> new HttpLog(lines, layout, times));
  }

  @Override
  public @Nullable LoggedRequest next() {
    for (String line = lines.next(); line != null; line = lines.next()) {
      if (line.startsWith("#")) {
        continue;
      }
      checkArgument(fields.reset(line.strip()).matches(), "the line is not in %s", layout.title);
      String status = fields.group("status");
      if (fields.group("method").equalsIgnoreCase("GET")
          && (status.startsWith("2") || status.equals("304"))) {
        return request(status.equals("304"));
      }
      leftOut++;
    }
    return null;
  }

  /** A reply of "not modified" has no body, so says nothing of the object's size. */
  private LoggedRequest request(boolean isUnmodified) {
    String host = fields.group("host");
    String client = fields.group("client");
    String name = fields.group("name");
    String size = fields.group("size");
    checkArgument(!name.isEmpty(), "the request has no path");
    return new LoggedRequest(
        times.nanos(fields.group("time")),
        "",
        client.equals("-") ? "" : client,
        host == null ? name : host.replaceFirst(":\\d+$", "") + name,
        isUnmodified || size.equals("-")
            ? LoggedRequest.UNSIZED
            : Values.integer(size, 0, LoggedRequest.MAX_BYTES));
  }

  @Override
  public void note(Consumer<String> notes) {
    notes.accept("read as " + layout.title);
    if (leftOut > 0) {
      notes.accept(
          Words.count(leftOut, "line")
              + " left out: only a GET with status 2xx or 304 counts as a request");
    }
    times.note(notes);
  }
}
