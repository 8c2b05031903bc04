package cairn.strategies.popularity;

import static java.util.Objects.requireNonNullElse;

import cairn.forwarder.caching.StrategyContext;
import cairn.forwarder.network.Network;
import cairn.strategies.coordination.Coordination;
import cairn.strategies.coordination.Directory;
import cairn.strategies.coordination.DirectoryChanges;
import cairn.strategies.coordination.Tree;
import cairn.strategies.coordination.TreeWave;
import cairn.strategies.demand.NameRate;
import cairn.strategies.marking.MarkingSettings;
import cairn.strategies.messages.MessageReader;
import cairn.strategies.placement.TreeRule;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * A router's part in one gateway's tree. In each round the gateway starts a {@link TreeWave}. On
 * its way down it carries the changes to what the ancestors hold, and on its way up each subtree's
 * {@link Profile}. The router chooses its contents again each time that the wave passes.
 */
final class GatewayTree implements TreeWave.Responder {
  /**
   * Has the router choose its contents. {@code reply} is then called off the router's thread, and
   * what it returns is run on that thread.
   */
  interface Chooser {
    void choose(int gateway, Function<Subtree, Runnable> reply);
  }

  static final int MIN_PROFILE_FLOWS = 256;

  /** A profile lists enough objects to fill the stores of the longest path this many times. */
  private static final int PROFILE_OVER_ROOM = 4;

  private record ChildProfile(Profile profile, long round) {}

  final TreeWave wave;

  /** The most flows in a profile. All routers with the same network file compute the same limit. */
  final int profileLimit;

  private final Tree tree;
  private final Chooser chooser;
  private final long periodMillis;
  private final Map<Integer, ChildProfile> children = new TreeMap<>();
  private List<Integer> shape = List.of();
  private Directory above = Directory.EMPTY;
  private Directory sentDown = Directory.EMPTY;
  private long round;
  private long lastWaveRound;
  private boolean isClosed;

  GatewayTree(StrategyContext context, Tree tree, Chooser chooser) {
    this.tree = tree;
    this.chooser = chooser;
    wave = new TreeWave(context, tree.root(), () -> tree, this);
    periodMillis = Math.max(1, context.get(MarkingSettings.PERIOD).toMillis());
    Network network = tree.domain().network();
    long room =
        IntStream.range(0, network.size())
            .mapToObj(to -> IntStream.of(network.paths().path(tree.root(), to)))
            .mapToLong(path -> path.mapToLong(network::capacity).sum())
            .max()
            .orElse(0);
    profileLimit =
        (int)
            Math.min(
                MessageReader.MAX_ITEMS, Math.max(MIN_PROFILE_FLOWS, PROFILE_OVER_ROOM * room));
  }

  /** When the tree has changed, the gateway starts a short round to fill it quickly. */
  void onDomainChange() {
    children.keySet().retainAll(tree.children());
    if (tree.root() != tree.domain().self()) {
      return;
    }
    List<Integer> before = shape;
    shape = tree.shape();
    if (!shape.equals(before)) {
      startWave(periodMillis / TreeWave.SLACKS_PER_ROUND);
    }
  }

  void endRound() {
    round++;
    children.values().removeIf(child -> round - child.round > Coordination.ROUNDS_REMEMBERED);
    if (round - lastWaveRound > Coordination.ROUNDS_REMEMBERED) {
      above = Directory.EMPTY;
      startWave(periodMillis);
    }
  }

  void close() {
    isClosed = true;
  }

  /**
   * A snapshot of what is known now. Another thread completes it with this router's own requests.
   */
  Function<List<NameRate>, Subtree> view(TreeRule rule) {
    List<Profile> profiles = children.values().stream().map(ChildProfile::profile).toList();
    Directory taken = above;
    return own -> new Subtree(rule, own, profiles, taken, profileLimit);
  }

  @Override
  public void onArrival(byte[] forAll, byte[] own, Consumer<byte[]> passOn) {
    above = requireNonNullElse(DirectoryChanges.apply(above, forAll, Profile.NONE + 1), above);
    lastWaveRound = round;
    boolean areInStep =
        tree.children().stream()
            .map(children::get)
            .allMatch(child -> child != null && child.profile.decision() == sentDown.checksum());
    Directory known = areInStep ? sentDown : Directory.EMPTY;
    chooser.choose(
        tree.root(),
        subtree -> {
          Directory taken = subtree.taken();
          byte[] changes = DirectoryChanges.between(known, taken);
          return () -> {
            sentDown = taken;
            passOn.accept(changes);
          };
        });
  }

  @Override
  public boolean takes(TreeWave.Part answer, boolean isLate) {
    Profile profile = Profile.read(answer.bytes(), profileLimit);
    if (tree.children().contains(answer.router())) {
      children.put(answer.router(), new ChildProfile(profile, round));
    }
    return false;
  }

  @Override
  public void onDue(List<TreeWave.Part> gathered, Consumer<List<TreeWave.Part>> passUp) {
    int self = tree.domain().self();
    chooser.choose(
        tree.root(),
        subtree -> {
          byte[] profile = self == tree.root() ? new byte[0] : subtree.profile().toBytes();
          return () -> passUp.accept(List.of(new TreeWave.Part(self, profile)));
        });
  }

  private void startWave(long dueMillis) {
    if (tree.root() == tree.domain().self() && !isClosed) {
      wave.start(
          dueMillis,
          periodMillis / TreeWave.SLACKS_PER_ROUND,
          DirectoryChanges.none(Directory.EMPTY),
          Map.of(),
          echo -> startWave(periodMillis));
    }
  }
}
