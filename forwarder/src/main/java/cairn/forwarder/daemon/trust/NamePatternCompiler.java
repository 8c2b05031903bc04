package cairn.forwarder.daemon.trust;

import static com.google.common.base.Preconditions.checkArgument;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.IntStream;

/** Turns the text of a {@link NamePattern} into steps. */
final class NamePatternCompiler {
  private static final int MAX_STEPS = 1000;
  private static final int UNBOUNDED = -1;
  private static final Pattern COUNT = Pattern.compile("\\{(?=,?\\d)(\\d{0,4})(,(\\d{0,4}))?}");

  /** One instruction. */
  sealed interface Step {}

  /** Takes one component, in URI form. */
  record Take(Predicate<String> accepts) implements Step {}

  /** Goes on that many steps away. */
  record Fork(int first, int otherwise) implements Step {}

  /** Notes where a group starts or ends. */
  record Note(int slot) implements Step {}

  /**
   * A whole pattern.
   *
   * @param groups what each group keeps of a component that it spans; group 0 is the whole name
   */
  record Program(List<Step> steps, List<UnaryOperator<String>> groups, boolean isAnchored) {}

  private final String text;
  private final List<UnaryOperator<String>> groups = new ArrayList<>();
  private int at;

  NamePatternCompiler(String text) {
    this.text = text;
    groups.add(UnaryOperator.identity());
  }

  Program compile() {
    checkArgument(text.length() <= MAX_STEPS, "this pattern is too long");
    boolean isAnchored = skip('^');
    List<Step> steps = sequence();
    if (!skip('$')) {
      steps.addAll(repeated(List.of(new Take(component -> true)), 0, UNBOUNDED));
    }
    require(at == text.length(), "expected '<', '[' or '('");
    return new Program(List.copyOf(steps), List.copyOf(groups), isAnchored);
  }

  private List<Step> sequence() {
    List<Step> steps = new ArrayList<>();
    while (at < text.length() && "<[(".indexOf(text.charAt(at)) >= 0) {
      steps.addAll(counted(skip('(') ? group() : components()));
      require(steps.size() <= MAX_STEPS, "it repeats too often");
    }
    return steps;
  }

  private List<Step> group() {
    int group = groups.size();
    groups.add(UnaryOperator.identity());
    List<Step> inside = sequence();
    require(skip(')'), "expected ')'");
    return noted(group, inside);
  }

  private static List<Step> noted(int group, List<Step> inside) {
    List<Step> steps = new ArrayList<>(inside);
    steps.add(0, new Note(2 * group));
    steps.add(new Note(2 * group + 1));
    return steps;
  }

  private List<Step> components() {
    int firstGroup = groups.size();
    boolean isSet = skip('[');
    boolean isNegated = isSet && skip('^');
    Predicate<String> accepts = component();
    while (isSet && !skip(']')) {
      accepts = accepts.or(component());
    }
    List<Step> steps = List.of(new Take(isNegated ? accepts.negate() : accepts));
    for (int group = firstGroup; group < groups.size(); group++) {
      steps = noted(group, steps);
    }
    return steps;
  }

  /** Between its angle brackets is an ordinary regular expression, whose groups count too. */
  private Predicate<String> component() {
    require(skip('<'), "expected '<'");
    int from = at;
    for (int depth = 1; depth > 0; at++) {
      require(at < text.length(), "expected '>'");
      depth += text.charAt(at) == '<' ? 1 : text.charAt(at) == '>' ? -1 : 0;
    }
    Pattern pattern;
    try {
      pattern = Pattern.compile(at - from == 1 ? ".*" : text.substring(from, at - 1));
    } catch (PatternSyntaxException e) {
      throw new IllegalArgumentException(
          "in " + text.substring(from - 1, at) + ": " + e.getDescription(), e);
    }
    IntStream.rangeClosed(1, pattern.matcher("").groupCount())
        .forEach(inner -> groups.add(component -> partOf(pattern.matcher(component), inner)));
    return pattern.asMatchPredicate();
  }

  private static String partOf(Matcher component, int group) {
    return component.matches() ? Objects.requireNonNullElse(component.group(group), "") : "";
  }

  private List<Step> counted(List<Step> unit) {
    if (skip('*')) {
      return repeated(unit, 0, UNBOUNDED);
    } else if (skip('+')) {
      return repeated(unit, 1, UNBOUNDED);
    } else if (skip('?')) {
      return repeated(unit, 0, 1);
    }
    Matcher count = COUNT.matcher(text).region(at, text.length());
    if (!count.lookingAt()) {
      return unit;
    }
    int least = count.group(1).isEmpty() ? 0 : Integer.parseInt(count.group(1));
    String upper = count.group(2) == null ? count.group(1) : count.group(3);
    int most = upper.isEmpty() ? UNBOUNDED : Integer.parseInt(upper);
    require(most == UNBOUNDED || least <= most, "the counts are the wrong way round");
    require(Math.max(least, most) * unit.size() <= MAX_STEPS, "it repeats too often");
    at = count.end();
    return repeated(unit, least, most);
  }

  private static List<Step> repeated(List<Step> unit, int least, int most) {
    List<Step> steps = new ArrayList<>();
    Collections.nCopies(least, unit).forEach(steps::addAll);
    if (most == UNBOUNDED) {
      steps.add(new Fork(1, unit.size() + 2));
      steps.addAll(unit);
      steps.add(new Fork(-unit.size(), 1));
    }
    for (int left = most - least; left > 0; left--) {
      steps.add(new Fork(1, left * (unit.size() + 1)));
      steps.addAll(unit);
    }
    return steps;
  }

  private boolean skip(char wanted) {
    boolean isThere = at < text.length() && text.charAt(at) == wanted;
    at += isThere ? 1 : 0;
    return isThere;
  }

  private void require(boolean condition, String cause) {
    checkArgument(condition, "not an NDN name pattern: at character %s, %s", at + 1, cause);
  }
}
