package cairn.tools.operations.bench;

import cairn.forwarder.daemon.management.protocol.ControlField;
import cairn.forwarder.daemon.management.protocol.ControlParameters;
import cairn.forwarder.daemon.transport.FaceUri;
import cairn.forwarder.packet.Name;
import cairn.tools.operations.ctl.ManagementClient;
import cairn.tools.operations.daemon.RouterLink;
import cairn.tools.operations.daemon.RouterOptions;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The faces and routes that a load needs on a target's routers. Closing removes them. */
final class Routes implements AutoCloseable {
  private static final int RELIABILITY_FLAG = 2;

  private record CreatedFace(ManagementClient router, long face) {}

  private final BenchLoad.Topology topology;
  private final List<RouterLink> links = new ArrayList<>();
  private final List<ManagementClient> routers = new ArrayList<>();
  private final List<CreatedFace> created = new ArrayList<>();

  /** Connects to the routers. With none, as for the relay, every method does nothing. */
  Routes(List<RouterOptions> addresses, BenchLoad.Topology topology) throws IOException {
    this.topology = topology;
    for (RouterOptions address : addresses) {
      RouterLink link = RouterLink.open(address.uri().protocol(), address.address());
      links.add(link);
      routers.add(new ManagementClient(link, address.identity()));
    }
  }

  /** Gives that router a UDP face to the peer, and a route over it if there is a prefix. */
  void add(int router, InetSocketAddress peer, @Nullable Name prefix) throws IOException {
    if (routers.isEmpty()) {
      return;
    }
    ManagementClient management = routers.get(router);
    ControlParameters asked =
        new ControlParameters()
            .with(ControlField.URI, FaceUri.of(FaceUri.Protocol.UDP, peer).toString());
    if (topology.hasVeth()) {
      asked =
          asked
              .with(ControlField.MTU, topology.mtu())
              .with(ControlField.FLAGS, RELIABILITY_FLAG)
              .with(ControlField.MASK, RELIABILITY_FLAG);
    }
    long face = management.demand("faces/create", asked).number(ControlField.FACE_ID, 0);
    created.add(new CreatedFace(management, face));
    if (prefix != null) {
      management.demand(
          "rib/register",
          new ControlParameters().with(ControlField.NAME, prefix).with(ControlField.FACE_ID, face));
    }
  }

  @Override
  public void close() throws IOException {
    for (CreatedFace each : created) {
      each.router.demand(
          "faces/destroy", new ControlParameters().with(ControlField.FACE_ID, each.face));
    }
    for (RouterLink link : links) {
      link.close();
    }
  }
}
