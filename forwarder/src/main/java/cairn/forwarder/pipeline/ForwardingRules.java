package cairn.forwarder.pipeline;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.PrefixMap;
import java.util.List;
import java.util.NavigableMap;

/** The settings of forwarding by the FIB. */
public final class ForwardingRules {
  private final PrefixMap<ForwardingStrategy> choices = new PrefixMap<>();
  private List<Name> regions = List.of();
  private int defaultHopLimit;

  public ForwardingRules() {
    choices.put(Name.ROOT, ForwardingStrategy.BEST_ROUTE);
  }

  public ForwardingStrategy strategyFor(Name name) {
    return requireNonNull(choices.longestMatch(name));
  }

  /** A copy, sorted by prefix. The root always has one. */
  public NavigableMap<Name, ForwardingStrategy> choices() {
    return choices.toSortedMap();
  }

  public void choose(Name prefix, ForwardingStrategy strategy) {
    choices.put(prefix, strategy);
  }

  /** The prefix follows its parent again; the root goes back to best route. */
  public void unchoose(Name prefix) {
    if (prefix.size() == 0) {
      choices.put(prefix, ForwardingStrategy.BEST_ROUTE);
    } else {
      choices.remove(prefix);
    }
  }

  /**
   * The producer regions that this router is in: a forwarding hint for one has done its job here.
   */
  public void setRegions(List<Name> value) {
    regions = List.copyOf(value);
  }

  /** Given to Interests that come without one; 0 for none. */
  public void setDefaultHopLimit(int value) {
    defaultHopLimit = value;
  }

  int defaultHopLimit() {
    return defaultHopLimit;
  }

  boolean hasReachedRegion(List<Name> hint) {
    return !hint.isEmpty()
        && regions.stream()
            .anyMatch(region -> hint.stream().anyMatch(name -> name.isPrefixOf(region)));
  }
}
