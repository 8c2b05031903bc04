package cairn.tools.operations.ctl;

import cairn.tools.operations.daemon.RouterOptions;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Runs the everyday forms of {@code cairn ctl} without picocli, whose loading would double their
 * time. Help, mistakes and anything unusual are left to {@link CtlCommand}.
 */
public final class PlainCtlLine {
  private final List<String> words = new ArrayList<>();
  private @Nullable String router;
  private @Nullable Integer limit;
  private boolean json;

  private PlainCtlLine() {}

  /** Takes the whole command line. If it returns false, it has done nothing. */
  public static boolean run(String[] arguments, PrintWriter out, PrintWriter err) {
    PlainCtlLine line = new PlainCtlLine();
    return arguments.length > 0
        && arguments[0].equals("ctl")
        && line.read(arguments)
        && line.obey(new Control(RouterOptions.of(line.router), line.json, out, err));
  }

  private boolean read(String[] arguments) {
    for (int index = 1; index < arguments.length; index++) {
      String word = arguments[index];
      int equals = word.indexOf('=');
      if (!word.startsWith("-")) {
        words.add(word);
      } else if (word.equals("--json") && !json) {
        json = true;
      } else if (equals > 0) {
        if (!take(word.substring(0, equals), word.substring(equals + 1))) {
          return false;
        }
      } else if (++index == arguments.length || !take(word, arguments[index])) {
        return false;
      }
    }
    return true;
  }

  private boolean take(String option, String value) {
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

  private boolean obey(Control control) {
    String verb = words.isEmpty() ? "status" : words.remove(0);
    return (words.size() <= 1 && list(control, verb)) || (limit == null && act(control, verb));
  }

  private boolean list(Control control, String verb) {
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

  /** Each case is a verb and its number of arguments. */
  private boolean act(Control control, String verb) {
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
