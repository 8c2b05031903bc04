package cairn.strategies.popularity;

import static com.google.common.base.Preconditions.checkArgument;
import static java.util.Objects.requireNonNull;

import cairn.forwarder.caching.Delivery;
import cairn.forwarder.caching.Domain;
import cairn.forwarder.caching.Request;
import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.network.Network;
import cairn.forwarder.network.ShortestPaths;
import cairn.forwarder.packet.Name;
import cairn.strategies.coordination.Directory;
import cairn.strategies.coordination.MessageType;
import cairn.strategies.coordination.Tree;
import cairn.strategies.demand.NameCounts;
import cairn.strategies.demand.NameRate;
import cairn.strategies.marking.KeyRate;
import cairn.strategies.marking.MarkingSettings;
import cairn.strategies.marking.MeasuringStrategy;
import cairn.strategies.messages.MessageReader;
import cairn.strategies.placement.TreeRule;
import com.google.common.base.Suppliers;
import com.google.common.collect.Sets;
import com.google.common.primitives.Ints;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/**
 * The strategies {@code top-down} and {@code asymp-opt}, which apply a {@link TreeRule} without a
 * coordinator. The paths to each gateway form a {@link GatewayTree}. Demand is reported up the tree
 * and choices are passed down, so that each router keeps the popular objects that the others do
 * not. A router divides its room among its trees by their demand.
 *
 * <p>From Li et al., "Popularity-driven coordinated caching in Named Data Networking", 2012.
 */
final class TreeStrategy extends MeasuringStrategy {
  /**
   * This router's counts grouped by gateway. Names that no origin serves are under {@code
   * Network.NONE}.
   */
  private record Counted(
      Map<Integer, List<NameRate>> byGateway, Map<Long, Name> names, double affordableFlows) {}

  private static final double BYTES_PER_FLOW = 5.5;

  private final TreeRule rule;
  private final Domain domain;
  private final Map<Integer, GatewayTree> trees = new TreeMap<>();

  /** The replies that wait for the next choice, by gateway. */
  private Map<Integer, Function<Subtree, Runnable>> replies = new TreeMap<>();

  /**
   * This router's counts. They are computed off the router's thread by the first choice that needs
   * them.
   */
  private Supplier<Counted> own = () -> new Counted(Map.of(), Map.of(), 0);

  private long bytesFetched;
  private boolean haveOriginsChanged = true;

  TreeStrategy(StrategyContext context, Domain domain, TreeRule rule) {
    super(context);
    this.rule = rule;
    this.domain = domain;
    context.after(Duration.ZERO, this::findTrees);
  }

  @Override
  protected boolean isCounted(Request request) {
    return request.source() == Request.Source.CONSUMER
        || domain.originOf(request.name(), domain.self()) == null;
  }

  @Override
  protected boolean shouldStoreUnmarked(Delivery delivery) {
    bytesFetched += delivery.size();
    return true;
  }

  @Override
  protected void onRound() {
    findTrees();
    NameCounts counts = counts();
    long wanted =
        KeyRate.candidatesFor(room())
            + trees.values().stream().mapToLong(tree -> tree.profileLimit).sum();
    Network file = domain.network();
    List<Network.Origin> origins = domain.origins();
    ShortestPaths paths = domain.paths();
    // The Data that comes down a link pays for the profiles that go up it.
    double share = context.get(MarkingSettings.CONTROL_SHARE);
    double affordable = share < 1 ? share * bytesFetched / BYTES_PER_FLOW : Double.MAX_VALUE;
    bytesFetched = 0;
    own =
        Suppliers.memoize(
            () -> {
              List<NameRate> top = counts.top(Ints.saturatedCast(wanted));
              Network network = file.withOrigins(origins);
              return new Counted(
                  top.stream()
                      .collect(Collectors.groupingBy(one -> gatewayOf(one, network, paths))),
                  namesByKey(top),
                  Math.max(GatewayTree.MIN_PROFILE_FLOWS, affordable));
            });
    trees.values().forEach(GatewayTree::endRound);
    choose();
  }

  @Override
  public void onMessage(int fromRouter, byte[] bytes) {
    MessageReader in = new MessageReader(bytes);
    MessageType type = in.kind(MessageType.class);
    int gateway = in.number(0, Network.MAX_ROUTERS);
    findTrees();
    checkArgument(trees.containsKey(gateway), "router %s is no gateway", gateway);
    requireNonNull(trees.get(gateway)).wave.onMessage(type, fromRouter, in);
  }

  @Override
  public void onDomainChange() {
    findTrees();
    trees.values().forEach(GatewayTree::onDomainChange);
  }

  /**
   * Origins may change far more often than rounds end, so the trees are updated only when next
   * needed.
   */
  @Override
  public void onOriginsChange() {
    haveOriginsChanged = true;
  }

  /** Keeps one tree for each router that has an origin of names under this strategy's prefix. */
  private void findTrees() {
    if (!haveOriginsChanged) {
      return;
    }
    haveOriginsChanged = false;
    Name prefix = context.prefix();
    Set<Integer> gateways =
        domain.origins().stream()
            .filter(at -> at.prefix().isPrefixOf(prefix) || prefix.isPrefixOf(at.prefix()))
            .map(Network.Origin::router)
            .collect(Collectors.toSet());
    for (int gateway : List.copyOf(Sets.symmetricDifference(gateways, trees.keySet()))) {
      GatewayTree gone = trees.remove(gateway);
      if (gone != null) {
        gone.close();
      } else {
        trees.put(gateway, new GatewayTree(context, new Tree(domain, gateway), this::chooseFor));
      }
    }
    trees.values().forEach(GatewayTree::onDomainChange);
  }

  private int gatewayOf(NameRate counted, Network network, ShortestPaths paths) {
    Network.Origin origin = network.nearest(network.originsOf(counted.name()), self, paths);
    return origin == null ? Network.NONE : origin.router();
  }

  private void chooseFor(int gateway, Function<Subtree, Runnable> reply) {
    replies.put(gateway, reply);
    choose();
  }

  @Override
  protected Supplier<Runnable> prepareChoice() {
    Map<Integer, Function<List<NameRate>, Subtree>> views = new TreeMap<>();
    views.put(Network.NONE, asked -> new Subtree(rule, asked, List.of(), Directory.EMPTY, 0));
    trees.forEach((gateway, tree) -> views.put(gateway, tree.view(rule)));
    Map<Integer, Function<Subtree, Runnable>> waiting = replies;
    replies = new TreeMap<>();
    Supplier<Counted> counts = own;
    Directory held = marked();
    int room = room();
    return () -> {
      Counted counted = counts.get();
      Map<Integer, Subtree> subtrees = new TreeMap<>();
      views.forEach(
          (at, view) ->
              subtrees.put(at, view.apply(counted.byGateway.getOrDefault(at, List.of()))));
      Directory marks =
          marksOf(Subtree.chooseIn(subtrees.values(), room, held, counted.affordableFlows));
      List<Runnable> actions = new ArrayList<>(List.of(() -> mark(marks, counted.names)));
      subtrees.forEach(
          (gateway, subtree) ->
              actions.add(waiting.getOrDefault(gateway, none -> () -> {}).apply(subtree)));
      return () -> actions.forEach(Runnable::run);
    };
  }
}
