package cairn.strategies.popularity;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.forwarder.caching.Domain;
import cairn.forwarder.network.Network;
import cairn.strategies.marking.MeasuringStrategy;
import cairn.strategies.messages.MessageReader;
import cairn.strategies.popularity.TreeMessage.Decision;
import cairn.strategies.popularity.TreeMessage.Profile;
import cairn.strategies.popularity.TreeMessage.Taken;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A router's place in one gateway's tree, and the latest word from its parent and children. It
 * reports once a round: as soon as all children have, or without them if a round passes first.
 */
final class TreeLinks {
  /** A profile could fill the longest path's stores this many times. */
  private static final int PROFILE_OVER_ROOM = 4;

  private static final int LEAST_PROFILE = 256;

  private record Heard(TreeMessage message, long round) {}

  final int gateway;

  /** The most flows in a profile, on which all routers with the same network file agree. */
  final int profileLimit;

  private final Domain domain;
  private final Map<Integer, Heard> heard = new TreeMap<>();
  private final Set<Integer> awaited = new TreeSet<>();
  private List<Integer> children = List.of();
  private int parent = Network.NONE;
  private List<Taken> lastSent = List.of();
  private long round;
  private boolean due;
  private boolean reportedThisRound;

  TreeLinks(Domain domain, int gateway) {
    this.domain = domain;
    this.gateway = gateway;
    Network network = domain.network();
    long room =
        IntStream.range(0, network.size())
            .mapToLong(
                to ->
                    IntStream.of(network.paths().path(gateway, to))
                        .mapToLong(network::capacity)
                        .sum())
            .max()
            .orElse(0);
    profileLimit =
        (int) Math.min(MessageReader.MAX_ITEMS, Math.max(LEAST_PROFILE, PROFILE_OVER_ROOM * room));
    findPlace();
  }

  /** Follows the paths as they are now. Returns whether the parent or children changed. */
  @CanIgnoreReturnValue
  boolean findPlace() {
    int newParent = parentOf(domain.self());
    List<Integer> newChildren =
        IntStream.of(domain.network().neighbours(domain.self()))
            .filter(router -> domain.isLive(router) && parentOf(router) == domain.self())
            .boxed()
            .toList();
    if (newParent == parent && newChildren.equals(children)) {
      return false;
    }
    parent = newParent;
    children = newChildren;
    heard.entrySet().removeIf(word -> !isFromItsPlace(word.getKey(), word.getValue().message));
    awaitAll();
    due = round > 0;
    return true;
  }

  void endRound() {
    round++;
    heard.values().removeIf(word -> round - word.round > MeasuringStrategy.ROUNDS_REMEMBERED);
    due |= children.isEmpty() || !reportedThisRound;
    reportedThisRound = false;
  }

  /** Takes a message, and returns whether the router should choose again. */
  boolean hear(int from, TreeMessage message) {
    checkArgument(
        !(message instanceof Profile profile) || profile.flows().size() <= profileLimit,
        "a profile has over %s names",
        profileLimit);
    Heard last = heard.get(from);
    // A router that has started again counts from 0, so only this round's numbers are compared.
    boolean overtaken =
        last != null && last.round == round && last.message.sequence() > message.sequence();
    if (overtaken || !isFromItsPlace(from, message)) {
      return false;
    }
    List<Taken> before = above();
    heard.put(from, new Heard(message, round));
    due |= awaited.remove(from) && awaited.isEmpty();
    return due || !above().equals(before);
  }

  List<Profile> profiles() {
    return heard.values().stream()
        .flatMap(
            word -> word.message instanceof Profile profile ? Stream.of(profile) : Stream.empty())
        .toList();
  }

  List<Taken> above() {
    Heard word = heard.get(parent);
    return word != null && word.message instanceof Decision decision ? decision.taken() : List.of();
  }

  /** Whether a report is due, which then counts as made. */
  boolean takeTurnToReport() {
    if (!due) {
      return false;
    }
    due = false;
    reportedThisRound = true;
    awaitAll();
    return true;
  }

  void sendUp(byte[] profile) {
    if (parent != Network.NONE) {
      domain.send(parent, profile);
    }
  }

  /** Tells the children what is taken, if it has changed or they are to be reminded. */
  void sendDown(List<Taken> taken, byte[] decision, boolean remind) {
    if (remind || !taken.equals(lastSent)) {
      lastSent = taken;
      children.forEach(child -> domain.send(child, decision));
    }
  }

  private void awaitAll() {
    awaited.clear();
    awaited.addAll(children);
  }

  private boolean isFromItsPlace(int from, TreeMessage message) {
    return message instanceof Profile ? children.contains(from) : from == parent;
  }

  private int parentOf(int router) {
    int[] path = domain.paths().path(gateway, router);
    return path.length < 2 ? Network.NONE : path[path.length - 2];
  }
}
