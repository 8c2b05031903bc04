package cairn.forwarder.daemon.trust;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.forwarder.packet.Name;
import com.google.common.base.Splitter;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * An NDN regular expression over name components, such as {@code ^(<>*)<KEY><>{1,3}$}. Names come
 * from untrusted peers, so matching must not take exponential time: it tries each step of the
 * compiled program at most once at each component.
 */
public final class NamePattern {
  private static final Pattern EXPANSION_PART = Pattern.compile("\\\\(\\d{1,4})|<([^<>]*)>");
  private static final int UNSET = -1;

  private final String text;
  private final NamePatternCompiler.Program program;

  /**
   * One state of a match: a step of the program, a position in the name, and where each group
   * starts and ends.
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and copied before each change.
  private record Attempt(int step, int place, int[] spans) {
    Attempt noting(int slot, int value) {
      int[] changed = spans.clone();
      changed[slot] = value;
      return new Attempt(step, place, changed);
    }

    Attempt movedBy(int steps, int components) {
      return new Attempt(step + steps, place + components, spans);
    }
  }

  /** Throws {@link IllegalArgumentException} with the cause, if the text is not a pattern. */
  public NamePattern(String text) {
    this.text = text;
    this.program = new NamePatternCompiler(text).compile();
  }

  boolean matches(Name name) {
    return spansIn(componentsOf(name)).isPresent();
  }

  /** Throws {@link IllegalArgumentException} unless {@link #expand} can use the template. */
  public void checkTemplate(String template) {
    checkArgument(
        EXPANSION_PART.matcher(template).replaceAll("").isEmpty(),
        "write groups and components, such as \\1<KEY>");
    for (Matcher part = EXPANSION_PART.matcher(template); part.find(); ) {
      checkArgument(
          part.group(1) == null || Integer.parseInt(part.group(1)) < program.groups().size(),
          "%s has no group %s",
          text,
          part.group());
    }
  }

  /**
   * Builds a name from a match and a template such as {@code \1<KEY>}. It is empty if the name does
   * not match.
   */
  Optional<Name> expand(Name name, String template) {
    List<String> components = componentsOf(name);
    return spansIn(components).map(spans -> fill(template, components, spans));
  }

  private Name fill(String template, List<String> components, int[] spans) {
    List<String> parts = new ArrayList<>();
    for (Matcher part = EXPANSION_PART.matcher(template); part.find(); ) {
      if (part.group(1) == null) {
        parts.add(part.group(2));
        continue;
      }
      int group = Integer.parseInt(part.group(1));
      if (spans[2 * group] != UNSET) {
        components.subList(spans[2 * group], spans[2 * group + 1]).stream()
            .map(program.groups().get(group))
            .forEach(parts::add);
      }
    }
    return Name.of("/" + String.join("/", parts));
  }

  private static List<String> componentsOf(Name name) {
    return Splitter.on('/').omitEmptyStrings().splitToList(name.toString());
  }

  /** As in ndn-cxx, a match at the start wins, and then the one that starts last. */
  private Optional<int[]> spansIn(List<String> components) {
    int[] unset = new int[2 * program.groups().size()];
    Arrays.fill(unset, UNSET);
    unset[0] = 0;
    unset[1] = components.size();
    Deque<Attempt> open = new ArrayDeque<>();
    for (int start = 1; !program.isAnchored() && start <= components.size(); start++) {
      open.push(new Attempt(0, start, unset));
    }
    open.push(new Attempt(0, 0, unset));
    int length = program.steps().size();
    BitSet tried = new BitSet();
    while (!open.isEmpty()) {
      Attempt attempt = open.pop();
      if (attempt.step() == length) {
        if (attempt.place() == components.size()) {
          return Optional.of(attempt.spans());
        }
      } else if (!tried.get(attempt.place() * length + attempt.step())) {
        tried.set(attempt.place() * length + attempt.step());
        follow(attempt, components, open);
      }
    }
    return Optional.empty();
  }

  private void follow(Attempt attempt, List<String> components, Deque<Attempt> open) {
    NamePatternCompiler.Step step = program.steps().get(attempt.step());
    int place = attempt.place();
    if (step instanceof NamePatternCompiler.Fork fork) {
      open.push(attempt.movedBy(fork.otherwise(), 0));
      open.push(attempt.movedBy(fork.first(), 0));
    } else if (step instanceof NamePatternCompiler.Save note) {
      open.push(attempt.noting(note.slot(), place).movedBy(1, 0));
    } else if (step instanceof NamePatternCompiler.Consume take
        && place < components.size()
        && take.accepts().test(components.get(place))) {
      open.push(attempt.movedBy(1, 1));
    }
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof NamePattern pattern && text.equals(pattern.text);
  }

  @Override
  public int hashCode() {
    return text.hashCode();
  }

  @Override
  public String toString() {
    return text;
  }
}
