package cairn.strategies.popularity;

import cairn.forwarder.packet.Name;
import cairn.strategies.demand.NameRate;
import cairn.strategies.marking.Picks;
import cairn.strategies.messages.MessageReader;
import cairn.strategies.placement.TreeRule;
import cairn.strategies.popularity.TreeMessage.Flow;
import cairn.strategies.popularity.TreeMessage.Profile;
import cairn.strategies.popularity.TreeMessage.Taken;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** What a router knows of one tree at one moment, and what follows from it. Immutable. */
final class Subtree {
  private record Key(Name name, int servedInTurn) {}

  private final List<Flow> flows = new ArrayList<>();
  private final List<Taken> above;
  private final int tier;
  private final int turn;
  private final double total;

  Subtree(TreeRule rule, List<NameRate> own, List<Profile> children, List<Taken> above) {
    this.above = above;
    own.forEach(requests -> flows.add(new Flow(requests, TreeMessage.NONE)));
    children.forEach(child -> flows.addAll(child.flows()));
    int nearest = children.stream().mapToInt(Profile::tier).min().orElse(TreeMessage.NONE);
    tier = own.isEmpty() ? Math.min(TreeMessage.NONE, nearest + 1) : 0;
    turn = rule.turn(tier);
    total =
        own.stream().mapToDouble(NameRate::rate).sum()
            + children.stream().mapToDouble(Profile::total).sum();
  }

  double total() {
    return total;
  }

  /** The names most requested by requests that no router which chooses earlier serves. */
  List<NameRate> choose(int room, List<NameRate> marked) {
    Map<Name, NameRate> unserved = new LinkedHashMap<>();
    for (Flow flow : flows) {
      if (TreeRule.ancestorGoesFirst(turn, flow.servedInTurn())) {
        unserved.merge(flow.requests().name(), flow.requests(), Subtree::sum);
      }
    }
    for (Taken taken : above) {
      if (TreeRule.ancestorGoesFirst(taken.turn(), turn)) {
        unserved.remove(taken.name());
      }
    }
    return Picks.best(List.copyOf(unserved.values()), room, marked);
  }

  /** For the parent, once this router has chosen: at most so many flows. */
  Profile profile(int gateway, long sequence, List<NameRate> chosen, int limit) {
    Set<Name> held = chosen.stream().map(NameRate::name).collect(Collectors.toSet());
    Map<Key, NameRate> merged = new LinkedHashMap<>();
    for (Flow flow : flows) {
      Name name = flow.requests().name();
      int servedIn = Math.min(flow.servedInTurn(), held.contains(name) ? turn : TreeMessage.NONE);
      merged.merge(new Key(name, servedIn), flow.requests(), Subtree::sum);
    }
    List<Flow> largest =
        merged.entrySet().stream()
            .sorted(Map.Entry.comparingByValue(NameRate.BY_DENSITY))
            .limit(limit)
            .map(entry -> new Flow(entry.getValue(), entry.getKey().servedInTurn))
            .toList();
    return new Profile(gateway, sequence, tier, total, largest);
  }

  /** For the children, once this router has chosen. */
  List<Taken> taken(List<NameRate> chosen) {
    Stream<Taken> own =
        chosen.stream().map(NameRate::name).sorted().map(name -> new Taken(name, turn));
    return Stream.concat(above.stream(), own).limit(MessageReader.MAX_ITEMS).toList();
  }

  private static NameRate sum(NameRate a, NameRate b) {
    return new NameRate(a.name(), Math.max(a.size(), b.size()), a.rate() + b.rate());
  }
}
