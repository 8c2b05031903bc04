package cairn.forwarder.daemon;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.face.FaceSpec;
import cairn.forwarder.core.face.Persistency;
import cairn.forwarder.daemon.config.PeerSettings;
import cairn.forwarder.daemon.config.RouterConfig;
import cairn.forwarder.daemon.transport.Dialer;
import cairn.forwarder.daemon.transport.FaceDefaults;
import cairn.forwarder.daemon.transport.FaceUri;
import cairn.forwarder.router.Router;
import com.google.common.collect.Sets;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the faces, routes and neighbours that the config names. A reload opens those that are new,
 * and closes the faces that the config no longer needs, including those of the domain's links.
 */
final class ConfiguredPeers {
  private static final Logger LOG = LoggerFactory.getLogger(ConfiguredPeers.class);
  private static final long RETRY_NANOS = TimeUnit.SECONDS.toNanos(5);

  final ConfiguredRoutes routes;

  private final Router router;
  private final Sockets sockets;
  private final Map<FaceUri, Face> faces = new HashMap<>();
  private final Set<Face> owned = new HashSet<>();
  private final Set<Face> neighbours = new HashSet<>();
  private Set<Face> withOwnSettings = Set.of();

  /** Counts the configs, so that an attempt made for an earlier one can be given up. */
  private int generation;

  private boolean isOpeningFaces;

  ConfiguredPeers(Router router, Sockets sockets) {
    this.router = router;
    this.sockets = sockets;
    this.routes = new ConfiguredRoutes(router.rib(), router.scheduler());
  }

  boolean isNeighbour(Face face) {
    return neighbours.contains(face);
  }

  boolean owns(Face face) {
    return owned.contains(face);
  }

  /**
   * Applies a config. A peer whose host name is being looked up keeps its old face and routes
   * meanwhile.
   */
  void follow(RouterConfig config) {
    Set<FaceUri> wanted = new LinkedHashSet<>(config.neighbours());
    config.routes().forEach(route -> wanted.add(route.via()));
    wanted.addAll(config.peers().keySet());
    faces.keySet().retainAll(wanted);
    faces.values().removeIf(Face::isClosed);
    generation++;
    isOpeningFaces = true;
    wanted.forEach(uri -> new Attempt(uri, config).start());
    isOpeningFaces = false;
    updateFacesAndRoutes(config);
  }

  /** Makes the face permanent. The next {@link #follow} closes it unless the config uses it. */
  void adopt(Face face) {
    face.setPersistency(Persistency.PERMANENT);
    owned.add(face);
  }

  private void updateFacesAndRoutes(RouterConfig config) {
    setLinkServices(config);
    neighbours.clear();
    router.member().ifPresent(member -> neighbours.addAll(member.settings().neighbours().values()));
    config.neighbours().stream().map(faces::get).filter(Objects::nonNull).forEach(neighbours::add);
    owned.forEach(face -> face.setNeighbour(neighbours.contains(face)));
    Set<Face> inUse = Sets.union(neighbours, Set.copyOf(faces.values()));
    routes.changeTo(
        config.routes(),
        Map.copyOf(faces),
        () -> List.copyOf(Sets.difference(owned, inUse)).forEach(this::release));
  }

  /**
   * Closes a face that the config no longer needs, unless a command has given it routes meanwhile.
   */
  private void release(Face face) {
    owned.remove(face);
    if (!router.rib().hasRoutes(face) && !face.spec().isMultiAccess()) {
      face.close();
    }
  }

  /**
   * Sets each face's MTU and reliability. By default, a domain's links repair losses and avoid IP
   * fragments.
   */
  private void setLinkServices(RouterConfig config) {
    Map<Face, PeerSettings> settings = new HashMap<>();
    Map<Integer, Face> links =
        router.member().map(member -> member.settings().neighbours()).orElse(Map.of());
    config.links().forEach(link -> settings.put(links.get(link.router()), link.settings()));
    config
        .peers()
        .forEach((uri, own) -> settings.merge(faces.get(uri), own, (link, peer) -> peer.or(link)));
    Set<Face> before = withOwnSettings;
    settings.remove(null);
    withOwnSettings = Set.copyOf(settings.keySet());
    FaceDefaults defaults = config.faces();
    for (Face face : Sets.union(before, withOwnSettings)) {
      PeerSettings own = settings.getOrDefault(face, PeerSettings.NONE);
      boolean isDatagramLink =
          links.containsValue(face) && face.spec().maxMtu() != FaceSpec.UNLIMITED;
      face.link().setMtu(own.mtu().orElse(defaults.datagramMtu()));
      if (isDatagramLink && own.mtu().isEmpty()) {
        face.link().followPathMtu();
      }
      face.link()
          .setReliability(own.reliability().orElse(isDatagramLink || defaults.isReliable(face)));
    }
  }

  /**
   * Tries to open one peer's face until that succeeds, because a name server may be away for a
   * while.
   */
  private final class Attempt implements Dialer.Outcome {
    private final FaceUri uri;
    private final RouterConfig config;
    private final int attemptGeneration = generation;
    private boolean hasWarned;

    Attempt(FaceUri uri, RouterConfig config) {
      this.uri = uri;
      this.config = config;
    }

    void start() {
      if (attemptGeneration == generation) {
        sockets.keepOpen(uri, this);
      }
    }

    @Override
    public void opened(Face face, boolean isNew) {
      if (attemptGeneration != generation) {
        if (isNew) {
          face.close();
        }
        return;
      }
      adopt(face);
      faces.put(uri, face);
      if (!isOpeningFaces) {
        updateFacesAndRoutes(config);
      }
    }

    @Override
    public void failed(String reason) {
      if (!hasWarned) {
        hasWarned = true;
        LOG.warn("cannot reach {}: {}; trying again every 5s", uri, reason);
      }
      router.scheduler().schedule(RETRY_NANOS, this::start);
    }
  }
}
