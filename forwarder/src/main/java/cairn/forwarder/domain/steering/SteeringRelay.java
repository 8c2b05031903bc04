package cairn.forwarder.domain.steering;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.link.LinkHeaders;
import cairn.forwarder.core.link.Steering;
import cairn.forwarder.network.Network;
import cairn.forwarder.network.ShortestPaths;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Packet;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.accounting.Counters;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Passes steered packets one hop along the shortest path to the routers that they name, and keeps
 * no state for them. It holds this router's view of the domain's paths, which routing updates.
 */
public final class SteeringRelay {
  /** Extra hops in a new header, which allow a detour while routers disagree about a failure. */
  private static final int SPARE_HOPS = 16;

  private final Network network;
  private final int self;
  private final @Nullable Face[] faces;
  private final Counters counters;

  private ShortestPaths paths;
  private @Nullable List<Face> spanningTreeFaces;

  /** {@code neighbours} holds the face to each adjacent router, by that router's number. */
  public SteeringRelay(
      Network network, int self, Map<Integer, Face> neighbours, Counters counters) {
    this.network = network;
    this.self = self;
    this.counters = counters;
    this.paths = network.paths();
    this.faces = new Face[network.size()];
    neighbours.forEach((router, face) -> faces[router] = face);
  }

  public Network network() {
    return network;
  }

  public int self() {
    return self;
  }

  public ShortestPaths paths() {
    return paths;
  }

  public void setPaths(ShortestPaths value) {
    paths = value;
    spanningTreeFaces = null;
  }

  public boolean isLive(int router) {
    return router >= 0 && router < faces.length && paths.isReachable(self, router);
  }

  /** Whether the header's router numbers mean the same routers here. */
  public boolean understands(Steering steering) {
    return steering.domain() == network.topologyFingerprint()
        && Math.max(steering.target(), Math.max(steering.replyTo(), steering.copyTo()))
            < faces.length;
  }

  /** Returns the header for a packet that starts at this router. */
  public Steering header(Steering.Kind kind, int target, int replyTo, int copyTo) {
    int hops = Math.max(hopsTo(target), hopsTo(copyTo));
    return new Steering(
        network.topologyFingerprint(),
        kind,
        Math.min(Steering.MAX_HOPS, 2 * hops + SPARE_HOPS),
        target,
        replyTo,
        copyTo);
  }

  /** The face to an adjacent router, or null if that router is not adjacent. */
  @Nullable Face faceTo(int router) {
    return router >= 0 && router < faces.length ? faces[router] : null;
  }

  /** The face towards another router, or null if there is no way there. */
  public @Nullable Face faceTowards(int router) {
    int next = router == Steering.NOBODY ? Network.NONE : paths.nextHop(self, router);
    return next == Network.NONE ? null : faces[next];
  }

  /**
   * This router's links in a tree that spans the live routers. All of them find the same tree, that
   * of the shortest paths from the first, so a packet that follows it reaches each router once.
   */
  public List<Face> spanningTreeFaces() {
    if (spanningTreeFaces == null) {
      int root = IntStream.range(0, faces.length).filter(this::isLive).findFirst().orElse(self);
      spanningTreeFaces =
          IntStream.of(network.neighbours(self))
              .filter(other -> parentOf(other, root) == self || parentOf(self, root) == other)
              .mapToObj(other -> requireNonNull(faces[other]))
              .toList();
    }
    return spanningTreeFaces;
  }

  private int parentOf(int router, int root) {
    int[] path = paths.path(root, router);
    return path.length < 2 ? Network.NONE : path[path.length - 2];
  }

  /** Sends a packet one hop towards its target, and returns false if it cannot go on. */
  @CanIgnoreReturnValue
  public boolean pass(Packet packet, LinkHeaders headers, Steering steering) {
    return send(
        faceTowards(steering.target()),
        packet,
        headers,
        steering.onward(steering.target(), steering.copyTo()));
  }

  /**
   * Sends Data towards its target and towards the cache that gets a copy, except where that is this
   * router. One packet serves both until their paths part.
   */
  public void spread(Data data, LinkHeaders headers, Steering steering) {
    int target = steering.target() == self ? Steering.NOBODY : steering.target();
    int copyTo = steering.copyTo() == self ? Steering.NOBODY : steering.copyTo();
    Face toTarget = faceTowards(target);
    Face toCopy = faceTowards(copyTo);
    if (toTarget != null && toTarget.equals(toCopy)) {
      send(toTarget, data, headers, steering.onward(target, copyTo));
      return;
    }
    if (target != Steering.NOBODY) {
      send(toTarget, data, headers, steering.onward(target, Steering.NOBODY));
    }
    if (copyTo != Steering.NOBODY) {
      send(toCopy, data, headers, steering.onward(Steering.NOBODY, copyTo));
    }
  }

  @CanIgnoreReturnValue
  private boolean send(@Nullable Face face, Packet packet, LinkHeaders headers, Steering onward) {
    if (face == null || !face.isUp()) {
      counters.count(Counter.NO_ROUTE);
      return false;
    }
    if (onward.hopsLeft() < 0) {
      counters.count(Counter.HOP_LIMIT);
      return false;
    }
    headers.steering = onward;
    headers.pitToken = null;
    face.send(packet, headers);
    return true;
  }

  private int hopsTo(int router) {
    return router == Steering.NOBODY ? 0 : paths.hops(self, router);
  }

  public long dataBytesSent() {
    long bytes = 0;
    for (Face face : faces) {
      bytes += face == null ? 0 : face.counters().contentDataBytes;
    }
    return bytes;
  }
}
