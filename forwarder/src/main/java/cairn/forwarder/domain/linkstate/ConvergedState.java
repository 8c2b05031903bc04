package cairn.forwarder.domain.linkstate;

import cairn.forwarder.domain.linkstate.LsaEntry.Adjacency;
import cairn.forwarder.domain.linkstate.LsaEntry.Served;
import cairn.forwarder.domain.linkstate.LsaEntry.Summary;
import cairn.forwarder.network.Network;
import cairn.forwarder.network.Network.Origin;
import cairn.forwarder.packet.Name;
import com.google.common.collect.Iterables;
import com.google.common.collect.ListMultimap;
import com.google.common.collect.Multimaps;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * The advertisements that the routers of a network would hold after flooding, with every link up
 * and a producer at every origin. The routers of a lab run all start from one such object, which
 * they share and never change. That spares a large network the millions of messages of a cold
 * start.
 */
public final class ConvergedState {
  /** The state of a router that starts with no knowledge of the others, as on a host. */
  public static final ConvergedState NONE = new ConvergedState();

  /** The incarnation of every router that started converged. No other router draws this number. */
  static final long INCARNATION = 0;

  final Map<String, Advertisement> byRouter = new LinkedHashMap<>();
  final Map<Name, List<LinkStateDatabase.Listing>> byPrefix = new LinkedHashMap<>();

  private ConvergedState() {}

  public static ConvergedState of(Network network) {
    ListMultimap<Integer, Origin> pins = Multimaps.index(network.origins(), Origin::router);
    ConvergedState state = new ConvergedState();
    for (int router = 0; router < network.size(); router++) {
      OwnAdvertisement own = new OwnAdvertisement(network.name(router));
      own.put(new Summary(network.topologyFingerprint()));
      for (int index : network.linksAt(router)) {
        Network.Link link = network.links().get(index);
        own.put(
            new Adjacency(
                network.name(link.other(router)), link.weight(), false, true, Duration.ZERO));
      }
      pins.get(router).stream()
          .filter(pin -> Served.isGlobal(pin.prefix()))
          .forEach(pin -> own.put(new Served(pin.prefix(), 0, Duration.ZERO, false)));
      own.takeChanged().forEach(state::add);
    }
    return state;
  }

  private void add(Lsa lsa) {
    Advertisement advertisement =
        byRouter.computeIfAbsent(lsa.id.router(), router -> new Advertisement());
    advertisement.put(lsa);
    for (Served served : Iterables.filter(lsa.entries, Served.class)) {
      advertisement.addToCount(served, 1);
      byPrefix
          .computeIfAbsent(served.prefix(), prefix -> new ArrayList<>())
          .add(new LinkStateDatabase.Listing(lsa.id.router(), lsa.id.number(), served));
    }
  }

  /** Whether this is the state of a network with the same routers and links as that one. */
  boolean isOf(Network network) {
    Advertisement first = byRouter.get(network.name(0));
    return first != null && new Summary(network.topologyFingerprint()).equals(first.summary());
  }
}
