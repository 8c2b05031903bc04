package cairn.tools.operations.nfdconf;

import cairn.forwarder.util.input.TextFiles;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Splits a shell script, or a batch file of {@code nfdc}, into commands without running it. It
 * removes quotes, comments and output redirections, and fills in the variables that the script sets
 * to plain text. Any other variable stays in its word, with its {@code $}.
 */
final class ShellScript {
  /** A command's words, and the line on which it starts. */
  record Command(Path file, int line, List<String> words) {}

  private static final int MAX_VALUE_LENGTH = 4096;
  private static final String QUOTED = "'[^']*+'|\"(?:[^\"\\\\]++|\\\\.)*+\"";
  private static final String WORD =
      "(?:" + QUOTED + "|\\$\\([^)]*+\\)|`[^`]*+`|\\\\.|[^\\s;|&<>])++";
  private static final Pattern TOKEN =
      Pattern.compile(
          "(?<ignored>#.*|[\\d&]?>[>&]?\\s*+" + WORD + ")|(?<end>[;|&])|<<-?|<|" + WORD);
  private static final Pattern QUOTING = Pattern.compile(QUOTED + "|\\\\.");
  private static final Pattern VARIABLE =
      Pattern.compile("'[^'\"]*+'|\\$(\\w++)|\\$\\{(\\w++)(?::?-([^}$]*+))?}");
  private static final Pattern ASSIGNMENT = Pattern.compile("(\\w++)=(.*)");

  private final Map<String, String> variables = new HashMap<>();
  private final Path file;
  private final Consumer<Command> onCommand;

  private ShellScript(Path file, Consumer<Command> onCommand) {
    this.file = file;
    this.onCommand = onCommand;
  }

  static void read(Path file, Consumer<Command> onCommand) {
    ShellScript script = new ShellScript(file, onCommand);
    List<String> lines = TextFiles.read(file).lines().toList();
    for (int i = 0; i < lines.size(); i++) {
      int first = i + 1;
      StringBuilder joined = new StringBuilder(lines.get(i));
      while (isContinued(lines.get(i)) && i + 1 < lines.size()) {
        joined.deleteCharAt(joined.length() - 1).append(lines.get(++i));
      }
      script.split(joined, first);
    }
  }

  private static boolean isContinued(String line) {
    return line.endsWith("\\") && !line.strip().startsWith("#");
  }

  private void split(CharSequence text, int line) {
    List<String> words = new ArrayList<>();
    for (Matcher token = TOKEN.matcher(text); token.find(); ) {
      if (token.group("end") != null) {
        finish(words, line);
      } else if (token.group("ignored") == null) {
        String word = expand(token.group());
        // As in the shell, the value of an unquoted variable may be several words.
        words.addAll(
            token.group().matches("\\$[\\w{}]+")
                ? List.of(word.strip().split("\\s+", -1))
                : List.of(word));
      }
    }
    finish(words, line);
  }

  private String expand(String word) {
    String filled =
        VARIABLE.matcher(word).replaceAll(use -> Matcher.quoteReplacement(valueOf(use)));
    return QUOTING
        .matcher(filled)
        .replaceAll(
            part -> {
              String text = part.group();
              int end = text.startsWith("\\") ? text.length() : text.length() - 1;
              return Matcher.quoteReplacement(text.substring(1, end));
            });
  }

  private String valueOf(MatchResult use) {
    String name = use.group(1) == null ? use.group(2) : use.group(1);
    return variables.getOrDefault(name, use.group(3) == null ? use.group() : use.group(3));
  }

  private void finish(List<String> words, int line) {
    words.removeIf(String::isEmpty);
    if (words.size() > 1 && words.get(0).matches("for|read|unset")) {
      variables.keySet().removeAll(words);
    }
    List<String> rest = words.stream().dropWhile(word -> word.matches("then|else|do|\\{")).toList();
    if (!assign(rest)) {
      onCommand.accept(new Command(file, line, rest));
    }
    words.clear();
  }

  /** Records the variables that a command sets, and returns whether it only sets plain values. */
  private boolean assign(List<String> words) {
    List<Matcher> assignments =
        words.stream()
            .dropWhile(word -> word.matches("export|readonly|local"))
            .map(ASSIGNMENT::matcher)
            .toList();
    if (!assignments.stream().allMatch(Matcher::matches)) {
      return false;
    }
    boolean arePlain = true;
    for (Matcher assignment : assignments) {
      String value = assignment.group(2);
      boolean isPlain = value.length() <= MAX_VALUE_LENGTH && !value.matches(".*[$`(].*");
      variables.put(assignment.group(1), isPlain ? value : "$" + assignment.group(1));
      arePlain &= isPlain;
    }
    return arePlain;
  }
}
