package cairn.strategies.popularity;

import cairn.strategies.coordination.Directory;
import cairn.strategies.demand.NameRate;
import cairn.strategies.marking.KeyRate;
import cairn.strategies.placement.TreeRule;
import cairn.strategies.popularity.Profile.Flow;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.PrimitiveIterator;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * One router's snapshot of one gateway's tree, from which it chooses its contents and derives its
 * messages. What the ancestors hold is kept as a {@link Directory} whose entries have, in place of
 * holders, the earliest {@linkplain TreeRule#turn turn} in which an ancestor chose the object.
 */
final class Subtree {
  private record Served(long key, int inTurn) {}

  private final List<Flow> flows = new ArrayList<>();
  private final Directory above;
  private final int tier;
  private final int turn;
  private final double total;
  private int maxFlows;
  private List<KeyRate> chosen = List.of();

  Subtree(
      TreeRule rule, List<NameRate> own, List<Profile> children, Directory above, int maxFlows) {
    this.above = above;
    this.maxFlows = maxFlows;
    own.forEach(requests -> flows.add(new Flow(KeyRate.of(requests), Profile.NONE)));
    children.forEach(child -> flows.addAll(child.flows()));
    int nearest = children.stream().mapToInt(Profile::tier).min().orElse(Profile.NONE);
    tier = own.isEmpty() ? Math.min(Profile.NONE, nearest + 1) : 0;
    turn = rule.turn(tier);
    total =
        own.stream().mapToDouble(NameRate::rate).sum()
            + children.stream().mapToDouble(Profile::total).sum();
  }

  /**
   * Chooses in all of a router's trees. Each tree gets a share of the room, and of the flows that
   * may be reported, in proportion to its demand.
   */
  static List<KeyRate> chooseIn(
      Collection<Subtree> all, int room, Directory marked, double affordableFlows) {
    double[] totals = all.stream().mapToDouble(subtree -> subtree.total).toArray();
    double sum = Math.max(Double.MIN_NORMAL, DoubleStream.of(totals).sum());
    PrimitiveIterator.OfInt shares = IntStream.of(TreeRule.shareRoom(room, totals)).iterator();
    for (Subtree one : all) {
      one.choose(shares.nextInt(), marked);
      double flows = Math.min(affordableFlows, one.maxFlows) * Math.min(1, one.total / sum);
      one.maxFlows = (int) Math.ceil(flows);
    }
    return all.stream().flatMap(one -> one.chosen.stream()).toList();
  }

  /**
   * Chooses the most requested objects, counting only requests that no router with an earlier
   * choice serves.
   */
  private void choose(int room, Directory marked) {
    Map<Long, KeyRate> unserved = new TreeMap<>();
    for (Flow flow : flows) {
      int[] taken = above.holders(flow.requests().key());
      if (TreeRule.ancestorGoesFirst(turn, flow.servedInTurn())
          && !(taken.length > 0 && TreeRule.ancestorGoesFirst(taken[0], turn))) {
        unserved.merge(flow.requests().key(), flow.requests(), KeyRate::plus);
      }
    }
    chosen = KeyRate.mostRequested(List.copyOf(unserved.values()), room, marked);
  }

  /** The profile to send to the parent, once this router has chosen. */
  Profile profile() {
    Set<Long> held = chosen.stream().map(KeyRate::key).collect(Collectors.toSet());
    Map<Served, KeyRate> merged = new LinkedHashMap<>();
    for (Flow flow : flows) {
      long key = flow.requests().key();
      int servedIn = Math.min(flow.servedInTurn(), held.contains(key) ? turn : Profile.NONE);
      merged.merge(new Served(key, servedIn), flow.requests(), KeyRate::plus);
    }
    return new Profile(
        above.checksum(),
        tier,
        total,
        merged.entrySet().stream()
            .sorted(
                Comparator.comparingDouble(
                    entry -> -entry.getValue().rate() / entry.getValue().size()))
            .limit(maxFlows)
            .map(entry -> new Flow(entry.getValue(), entry.getKey().inTurn))
            .toList());
  }

  /**
   * What this router and its ancestors hold, to send to the children once this router has chosen.
   */
  Directory taken() {
    Map<Long, Integer> turns = new LinkedHashMap<>();
    above.entries().forEach(entry -> turns.put(entry.key(), entry.holders()[0]));
    chosen.forEach(one -> turns.merge(one.key(), turn, Math::min));
    Directory.Builder taken = new Directory.Builder();
    turns.forEach((key, earliest) -> taken.add(key, 1, earliest));
    return taken.build();
  }
}
