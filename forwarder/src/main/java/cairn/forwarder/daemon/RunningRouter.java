package cairn.forwarder.daemon;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.pipeline.ForwardingRules;
import cairn.forwarder.core.plugin.loading.StrategySpec;
import cairn.forwarder.daemon.config.RouterConfig;
import cairn.forwarder.daemon.management.Configuration;
import cairn.forwarder.daemon.management.Management;
import cairn.forwarder.daemon.readvertise.Readvertiser;
import cairn.forwarder.daemon.transport.EventLoop;
import cairn.forwarder.daemon.trust.CertificateFetcher;
import cairn.forwarder.daemon.trust.StoreVerifier;
import cairn.forwarder.domain.DomainAgent;
import cairn.forwarder.router.CacheSettings;
import cairn.forwarder.router.Router;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.input.FailureException;
import cairn.forwarder.util.input.InputException;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The parts of a running router: the forwarding core, its sockets, management and the rest. It
 * applies each config to them. Only the router's thread may use it.
 */
final class RunningRouter {
  final Router router;

  final Sockets sockets;
  private final ConfiguredPeers peers;
  private final DomainFaces domainFaces;
  private final NeighbourDiscovery discovery;
  private final Management management;
  private final StoreVerifier verifier;
  private final Readvertiser readvertiser;
  private @Nullable RouterConfig running;

  RunningRouter(EventLoop loop, Runnable reload, Function<String, StrategySpec> strategies) {
    router = new Router(loop, new SplittableRandom().nextLong(), Router.Memory.DIRECT);
    loop.onError(() -> router.counters().count(Counter.INTERNAL_ERRORS));
    sockets =
        new Sockets(
            loop, router.faces(), router.counters(), router.limits(), router.rib()::hasRoutes);
    peers = new ConfiguredPeers(router, sockets);
    discovery = new NeighbourDiscovery(router.faces(), loop, peers::isNeighbour);
    domainFaces = new DomainFaces(router, sockets, () -> peers.follow(requireNonNull(running)));
    management =
        new Management(
            router,
            sockets,
            new Configuration() {
              @Override
              public void reload() {
                reload.run();
              }

              @Override
              public StrategySpec strategy(String yaml) {
                return strategies.apply(yaml);
              }

              @Override
              public boolean owns(Face face) {
                return face.spec().isMultiAccess() || peers.owns(face);
              }
            });
    verifier =
        new StoreVerifier(router, new CertificateFetcher(management.client(), router.store()));
    readvertiser = new Readvertiser(router, management.client());
  }

  /** Applies a config. The steps that can fail come first, and are undone if one of them does. */
  void apply(RouterConfig next) {
    try {
      connect(next, next.cache());
    } catch (InputException | FailureException e) {
      if (running != null) {
        connect(running, router.cache());
        peers.follow(running);
      }
      throw e;
    }
    router.limits().set(next.limits(), Runtime.getRuntime().maxMemory());
    sockets.setDefaults(next.faces());
    peers.follow(next);
    if (running == null) {
      peers.routes.finish();
    }
    setForwarding(next);
    discovery.setOn(next.faces().discoversNeighbours());
    management.setAccess(next.access());
    verifier.configure(next.storing().verified());
    router.strategies().gate().setUnsolicited(next.storing().unsolicited());
    readvertiser.configure(next.readvertising());
    router.service().setServesAlone(next.storing().servesAlone());
    running = next;
  }

  private void connect(RouterConfig config, CacheSettings cache) {
    sockets.listenOn(config.listen());
    Map<Integer, Face> neighbours = domainFaces.open(config, peers::adopt);
    router.forwardingRules().configure(config.forwarding().strategies());
    router.configure(cache, config.domain().map(in -> in.over(neighbours)).orElse(null));
  }

  private void setForwarding(RouterConfig config) {
    RouterConfig.Forwarding forwarding = config.forwarding();
    ForwardingRules rules = router.forwardingRules();
    rules.setCatalogue(config.catalogue());
    rules.setRegions(forwarding.regions());
    rules.setDefaultHopLimit(forwarding.hopLimit());
  }

  void close() {
    router.member().ifPresent(DomainAgent::sayGoodbye);
    router.close();
    sockets.close();
  }
}
