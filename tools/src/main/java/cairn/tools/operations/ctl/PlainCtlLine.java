package cairn.tools.operations.ctl;

import cairn.tools.operations.daemon.RouterOptions;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Parses and runs the common forms of {@code cairn ctl} without picocli, which is slow to load. It
 * leaves help, mistakes and anything unusual to {@link CtlCommand}.
 */
public final class PlainCtlLine {
  private final List<String> words = new ArrayList<>();
  private @Nullable String router;
  private @Nullable Integer limit;
  private boolean json;

  private PlainCtlLine() {}

  /** Runs the command line if it is a common one. If it returns false, it has done nothing. */
  public static boolean run(String[] arguments, PrintWriter out, PrintWriter err) {
    PlainCtlLine line = new PlainCtlLine();
    return arguments.length > 0
        && arguments[0].equals("ctl")
        && line.parse(arguments)
        && line.execute(new Control(RouterOptions.of(line.router), line.json, out, err));
  }

  private boolean parse(String[] arguments) {
    for (int index = 1; index < arguments.length; index++) {
      String word = arguments[index];
      int equals = word.indexOf('=');
      if (!word.startsWith("-")) {
        words.add(word);
      } else if (word.equals("--json") && !json) {
        json = true;
      } else if (equals > 0) {
        if (!takeOption(word.substring(0, equals), word.substring(equals + 1))) {
          return false;
        }
      } else if (++index == arguments.length || !takeOption(word, arguments[index])) {
        return false;
      }
    }
    return true;
  }

  private boolean takeOption(String option, String value) {
    if (option.equals("--router") && router == null && !value.startsWith("-")) {
      router = value;
      return true;
    }
    if (option.equals("--limit")
        && limit == null
        && !words.isEmpty()
        && value.matches("\\d{1,9}")) {
      limit = Integer.valueOf(value);
      return true;
    }
    return false;
  }

  private boolean execute(Control control) {
    String verb = words.isEmpty() ? "status" : words.remove(0);
    return (words.size() <= 1 && runListing(control, verb))
        || (limit == null && runOther(control, verb));
  }

  private boolean runListing(Control control, String verb) {
    String prefix = words.isEmpty() ? "/" : words.get(0);
    int rows = limit == null ? Control.DEFAULT_LIMIT : limit;
    switch (verb) {
      case "prefixes" -> control.prefixes(prefix, rows);
      case "routes" -> control.routes(prefix, rows);
      case "store" -> control.store(prefix, rows);
      case "marks" -> control.marks(prefix, rows);
      default -> {
        return false;
      }
    }
    return true;
  }

  /**
   * Runs a subcommand that takes no {@code --limit}. Each case is a verb and its number of
   * arguments.
   */
  private boolean runOther(Control control, String verb) {
    switch (verb + "/" + words.size()) {
      case "status/0" -> control.status();
      case "faces/0" -> control.faces();
      case "neighbours/0", "neighbors/0" -> control.neighbours();
      case "strategies/0" -> control.strategies();
      case "reload/0" -> control.reload();
      case "set/2" -> control.set(words.get(0), words.get(1));
      case "unset/1" -> control.unset(words.get(0));
      case "erase/1" -> control.erase(words.get(0));
      default -> {
        return false;
      }
    }
    return true;
  }
}
