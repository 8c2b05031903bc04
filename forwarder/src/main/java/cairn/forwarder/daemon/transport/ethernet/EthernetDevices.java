package cairn.forwarder.daemon.transport.ethernet;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.face.Persistency;
import cairn.forwarder.daemon.transport.Dialer;
import cairn.forwarder.daemon.transport.Endpoint;
import cairn.forwarder.daemon.transport.FaceUri;
import cairn.forwarder.daemon.transport.Listener;
import cairn.forwarder.daemon.transport.MacAddresses;
import cairn.forwarder.daemon.transport.OnDemandFaceLimit;
import cairn.forwarder.daemon.transport.SocketContext;
import java.io.IOException;
import java.util.HashMap;
import java.util.Map;

/** The interfaces that a router has Ethernet faces on, each opened when it is first needed. */
public final class EthernetDevices {
  private final SocketContext shared;
  private final Map<String, EthernetDevice> open = new HashMap<>();

  public EthernetDevices(SocketContext shared) {
    this.shared = shared;
  }

  /** Listens on a {@code dev://} endpoint, or joins an {@code ether://} one's group. */
  public Listener listen(Endpoint endpoint, OnDemandFaceLimit faceLimit) throws IOException {
    if (!endpoint.isMulticast()) {
      return device(endpoint.uri().host()).listen(faceLimit);
    }
    byte[] group = MacAddresses.parse(endpoint.uri().host());
    return device(endpoint.networkInterface()).addFace(group, Persistency.PERMANENT)::close;
  }

  public void open(FaceUri uri, Persistency persistency, Dialer.Outcome outcome) {
    byte[] address = MacAddresses.parse(uri.hostWithoutZone());
    EthernetDevice known = open.get(uri.zone());
    Face existing = known == null ? null : known.faceOf(address);
    if (existing != null) {
      outcome.opened(existing, false);
    } else if (MacAddresses.isGroup(address)) {
      outcome.failed("the router has not joined that group; name it under listen.multicast");
    } else {
      try {
        outcome.opened(device(uri.zone()).addFace(address, persistency), true);
      } catch (IOException e) {
        outcome.failed(String.valueOf(e.getMessage()));
      }
    }
  }

  /** Moves at once to the interfaces that were made again, instead of within the next second. */
  public void followInterfaces() {
    open.values().forEach(EthernetDevice::followInterface);
  }

  private EthernetDevice device(String name) throws IOException {
    EthernetDevice device = open.get(name);
    if (device == null) {
      device = new EthernetDevice(shared, name, () -> open.remove(name));
      open.put(name, device);
    }
    return device;
  }
}
