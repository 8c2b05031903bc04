package cairn.forwarder.domain;

import cairn.forwarder.caching.Domain;
import cairn.forwarder.domain.routing.OriginTable;
import cairn.forwarder.domain.steering.SteeringRelay;
import cairn.forwarder.network.Network;
import cairn.forwarder.network.ShortestPaths;
import cairn.forwarder.packet.Name;
import java.util.List;
import java.util.Objects;
import java.util.function.BiConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The router's implementation of {@link Domain}. Each caching strategy has its own, so that its
 * messages carry its topic.
 */
final class DomainView implements Domain {
  private final SteeringRelay relay;
  private final OriginTable table;
  private final BiConsumer<Integer, byte[]> sender;

  DomainView(SteeringRelay relay, OriginTable table, BiConsumer<Integer, byte[]> sender) {
    this.relay = relay;
    this.table = table;
    this.sender = sender;
  }

  @Override
  public Network network() {
    return relay.network();
  }

  @Override
  public int self() {
    return relay.self();
  }

  @Override
  public ShortestPaths paths() {
    return relay.paths();
  }

  @Override
  public boolean isLive(int router) {
    return relay.isLive(router);
  }

  @Override
  public List<Network.Origin> origins() {
    return table.origins();
  }

  @Override
  public Network.@Nullable Origin originOf(Name name, int from) {
    return table.originOf(name, from);
  }

  @Override
  public long dataBytesSent() {
    return relay.dataBytesSent();
  }

  @Override
  public int coordinator() {
    return IntStream.range(0, network().size()).filter(this::isLive).findFirst().orElse(self());
  }

  @Override
  public void send(int router, byte[] message) {
    sender.accept(Objects.checkIndex(router, network().size()), message);
  }
}
