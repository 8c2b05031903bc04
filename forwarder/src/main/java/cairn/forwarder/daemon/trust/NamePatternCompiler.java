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

/** Compiles the text of a {@link NamePattern} into a program for a backtracking matcher. */
final class NamePatternCompiler {
  private static final int MAX_STEPS = 1000;
  private static final int UNBOUNDED = -1;
  private static final Pattern COUNT = Pattern.compile("\\{(?=,?\\d)(\\d{0,4})(,(\\d{0,4}))?}");

  /** One instruction. */
  sealed interface Step {}

  /** Consumes one name component, if its URI form is accepted. */
  record Consume(Predicate<String> accepts) implements Step {}

  /** Jumps by {@code first} steps, and by {@code otherwise} steps if that leads to no match. */
  record Fork(int first, int otherwise) implements Step {}

  /** Records the position at which a group starts or ends. */
  record Save(int slot) implements Step {}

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
      steps.addAll(repeated(List.of(new Consume(component -> true)), 0, UNBOUNDED));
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
    return captured(group, inside);
  }

  private static List<Step> captured(int group, List<Step> inside) {
    List<Step> steps = new ArrayList<>(inside);
    steps.add(0, new Save(2 * group));
    steps.add(new Save(2 * group + 1));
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
    List<Step> steps = List.of(new Consume(isNegated ? accepts.negate() : accepts));
    for (int group = firstGroup; group < groups.size(); group++) {
      steps = captured(group, steps);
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
    int min = count.group(1).isEmpty() ? 0 : Integer.parseInt(count.group(1));
    String upper = count.group(2) == null ? count.group(1) : count.group(3);
    int max = upper.isEmpty() ? UNBOUNDED : Integer.parseInt(upper);
    require(max == UNBOUNDED || min <= max, "the counts are the wrong way round");
    require(Math.max(min, max) * unit.size() <= MAX_STEPS, "it repeats too often");
    at = count.end();
    return repeated(unit, min, max);
  }

  private static List<Step> repeated(List<Step> unit, int min, int max) {
    List<Step> steps = new ArrayList<>();
    Collections.nCopies(min, unit).forEach(steps::addAll);
    if (max == UNBOUNDED) {
      steps.add(new Fork(1, unit.size() + 2));
      steps.addAll(unit);
      steps.add(new Fork(-unit.size(), 1));
    }
    for (int left = max - min; left > 0; left--) {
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
