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

/** What became of each setting, so that none is dropped without a word. */
final class TranslationNotes {
  /** A setting that was not carried over, or not exactly. */
  record Loss(int line, String setting, String reason) {
    @Override
    public String toString() {
      return Words.printable((line > 0 ? "line " + line + ": " : "") + setting + ": " + reason);
    }
  }

  private final Set<InfoNode> settled = new HashSet<>();
  private final List<Loss> losses = new ArrayList<>();
  private final List<Loss> scriptLosses = new ArrayList<>();

  /** Marks the node, and all in it, as carried over. */
  @CanIgnoreReturnValue
  InfoNode carry(InfoNode node) {
    settled.add(node);
    return node;
  }

  void lose(InfoNode node, String reason) {
    losses.add(new Loss(carry(node).line, node.toString(), reason));
  }

  /** These come after the config's own, and {@code setting} says where each is. */
  void loseInScript(String setting, String reason) {
    scriptLosses.add(new Loss(0, setting, reason));
  }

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

  /** For a setting of which Cairn has one value built in. */
  void expect(InfoNode section, String key, String builtIn, String otherwise) {
    take(section, key)
        .filter(node -> !Words.normalise(node.value).equals(builtIn))
        .ifPresent(node -> lose(node, otherwise));
  }

  /** Every loss, with whatever nobody has accounted for, in the order of the file. */
  List<Loss> close(InfoNode root) {
    root.children.forEach(this::sweep);
    return Stream.concat(
            losses.stream().sorted(Comparator.comparingInt(Loss::line)), scriptLosses.stream())
        .toList();
  }

  private void sweep(InfoNode node) {
    if (settled.contains(node)) {
      return;
    }
    if (!node.value.isEmpty()) {
      lose(node, "Cairn has no such setting");
    } else {
      node.children.forEach(this::sweep);
    }
  }
}
