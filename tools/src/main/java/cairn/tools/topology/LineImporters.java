package cairn.tools.topology;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.forwarder.input.InputException;
import cairn.forwarder.input.Values;
import cairn.forwarder.input.Words;
import cairn.forwarder.network.NetworkBuilder;
import com.google.common.base.Splitter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the formats that have a router or a link on each line: Rocketfuel's and Mini-NDN's. */
final class LineImporters {
  private static final Pattern SPACE = Pattern.compile("\\s+");
  private static final Pattern CCH_ROUTER = Pattern.compile("(\\d+)\\s+@.*?->(.*)");
  private static final Pattern CCH_NEIGHBOUR = Pattern.compile("<(\\d+)>");

  private final Path file;
  private final String text;
  private final Draft draft;
  private String section = "";
  private int skipped;

  LineImporters(Path file, String text, Draft draft) {
    this.file = file;
    this.text = text;
    this.draft = draft;
  }

  /** A time with its unit, or a bare number of milliseconds. */
  static Duration delay(String value) {
    return Values.duration(value.matches(".*[\\d.]") ? value + "ms" : value);
  }

  static double weight(String value) {
    return Values.number(value, NetworkBuilder.MIN_WEIGHT, NetworkBuilder.MAX_WEIGHT);
  }

  /** Rocketfuel's {@code latencies.intra} and {@code weights.intra}: two routers and a number. */
  void readIntra() {
    boolean holdsWeights =
        String.valueOf(file.getFileName()).toLowerCase(Locale.ROOT).contains("weights");
    if (holdsWeights) {
      draft.note("the numbers are read as weights, not delays, because of the file's name");
    }
    eachLine(
        line -> {
          List<String> words = Splitter.on(SPACE).splitToList(line);
          checkArgument(
              words.size() == 3, "expected two routers and a number, such as 'Paris1 Lyon2 3'");
          draft.nodeIfNew(words.get(0));
          draft.nodeIfNew(words.get(1));
          draft.edge(
              words.get(0),
              words.get(1),
              holdsWeights ? null : delay(words.get(2)),
              holdsWeights ? weight(words.get(2)) : null);
        });
  }

  /** Rocketfuel's router maps, in which a line that starts with a minus is another ISP's router. */
  void readCch() {
    eachLine(
        line -> {
          if (line.startsWith("-")) {
            skipped++;
            return;
          }
          Matcher router = CCH_ROUTER.matcher(line);
          checkArgument(
              router.matches(),
              "expected a router, such as '16 @Paris (2) -> <214> <341> =name r0'");
          draft.nodeIfNew(router.group(1));
          CCH_NEIGHBOUR
              .matcher(router.group(2))
              .results()
              .forEach(
                  neighbour -> {
                    draft.nodeIfNew(neighbour.group(1));
                    draft.edge(router.group(1), neighbour.group(1), null, null);
                  });
        });
    draft.note(skipped, "external router", "dropped");
  }

  void readMiniNdn() {
    eachLine(
        line -> {
          if (line.startsWith("[") && line.endsWith("]")) {
            section = Words.normalise(line.substring(1, line.length() - 1));
            if (!Set.of("nodes", "switches", "links").contains(section)) {
              draft.note("the section " + Words.quote(section) + " is ignored");
            } else if (section.equals("switches")) {
              draft.note("switches are taken as routers");
            }
          } else if (!line.startsWith(";")) {
            checkArgument(!section.isEmpty(), "expected [nodes] before this line");
            if (section.equals("nodes") || section.equals("switches")) {
              readMiniNdnNode(line);
            }
          }
        });
    // A second pass, as the links may come before the nodes.
    section = "";
    eachLine(
        line -> {
          if (line.startsWith("[")) {
            section = Words.normalise(line);
          } else if (section.equals("[links]") && !line.startsWith(";")) {
            readMiniNdnLink(line);
          }
        });
    draft.note(skipped, "option", "of nodes and links ignored; only delay is read");
  }

  private void readMiniNdnNode(String line) {
    List<String> words = Splitter.onPattern("[:\\s]+").omitEmptyStrings().splitToList(line);
    checkArgument(!words.isEmpty(), "expected a node, such as 'a: _'");
    draft.node(words.get(0), "");
    skipped += (int) words.stream().filter(word -> word.contains("=")).count();
  }

  private void readMiniNdnLink(String line) {
    List<String> words = Splitter.on(SPACE).splitToList(line.replaceAll(" ?([:=]) ?", "$1"));
    List<String> ends = Splitter.on(':').splitToList(words.get(0));
    checkArgument(ends.size() == 2, "expected a link, such as 'a:b delay=10ms'");
    Duration delay = null;
    for (String option : words.subList(1, words.size())) {
      if (Words.normalise(option).startsWith("delay=")) {
        delay = delay(option.substring("delay=".length()));
      } else {
        skipped++;
      }
    }
    draft.edge(ends.get(0), ends.get(1), delay, null);
  }

  private void eachLine(Consumer<String> reader) {
    int number = 0;
    for (Iterator<String> lines = text.lines().iterator(); lines.hasNext(); ) {
      number++;
      String line = lines.next().replaceFirst("(^|\\s)#.*", "").strip();
      try {
        if (!line.isEmpty()) {
          reader.accept(line);
        }
      } catch (IllegalArgumentException e) {
        throw new InputException(file.toString(), number, String.valueOf(e.getMessage()));
      }
    }
  }
}
