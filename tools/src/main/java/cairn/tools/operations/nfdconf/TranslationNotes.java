package cairn.tools.operations.nfdconf;

import cairn.forwarder.util.input.Values;
import cairn.forwarder.util.input.Words;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Records whether each of NFD's settings was carried over or lost, so that none is dropped
 * silently. A setting that the translation never reads is reported as lost.
 */
final class TranslationNotes {
  /** A setting that was not carried over, or not exactly. */
  record Loss(int line, String setting, String reason) {
    @Override
    public String toString() {
      return Words.printable((line > 0 ? "line " + line + ": " : "") + setting + ": " + reason);
    }
  }

  private final Set<InfoNode> handled = new HashSet<>();
  private final List<Loss> losses = new ArrayList<>();
  private final List<Loss> scriptLosses = new ArrayList<>();

  /** Marks the node, and all in it, as carried over. */
  @CanIgnoreReturnValue
  InfoNode carry(InfoNode node) {
    handled.add(node);
    return node;
  }

  void lose(InfoNode node, String reason) {
    losses.add(new Loss(carry(node).line, node.toString(), reason));
  }

  /** Records a loss in the start script. {@code setting} includes its file and line. */
  void loseInScript(String setting, String reason) {
    scriptLosses.add(new Loss(0, setting, reason));
  }

  /** Finds a setting, and marks it as carried over. */
  Optional<InfoNode> take(InfoNode section, String key) {
    section.all(key).forEach(this::carry);
    return section.find(key);
  }

  boolean flag(InfoNode section, String key, boolean byDefault) {
    return take(section, key).map(node -> node.as(Values::flag)).orElse(byDefault);
  }

  Optional<Long> number(InfoNode section, String key, long min, long max) {
    return take(section, key).map(node -> node.as(text -> Values.integer(text, min, max)));
  }

  /** Handles a setting that is fixed in Cairn. Any value other than {@code builtIn} is a loss. */
  void expect(InfoNode section, String key, String builtIn, String otherwise) {
    take(section, key)
        .filter(node -> !Words.normalise(node.value).equals(builtIn))
        .ifPresent(node -> lose(node, otherwise));
  }

  /** Returns all losses in the order of the file, including the settings that were never read. */
  List<Loss> close(InfoNode root) {
    root.children.forEach(this::loseUnhandled);
    return Stream.concat(
            losses.stream().sorted(Comparator.comparingInt(Loss::line)), scriptLosses.stream())
        .toList();
  }

  private void loseUnhandled(InfoNode node) {
    if (handled.contains(node)) {
      return;
    }
    if (!node.value.isEmpty() || (!node.hasBraces && node.line > 0)) {
      lose(node, "Cairn has no such setting");
    } else {
      node.children.forEach(this::loseUnhandled);
    }
  }
}
