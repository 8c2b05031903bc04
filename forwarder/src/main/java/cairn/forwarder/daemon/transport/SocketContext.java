package cairn.forwarder.daemon.transport;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.face.FaceSpec;
import cairn.forwarder.core.face.FaceTable;
import cairn.forwarder.core.face.Persistency;
import cairn.forwarder.core.face.Transport;
import cairn.forwarder.util.accounting.Counters;
import cairn.forwarder.util.accounting.Limits;
import java.util.function.Predicate;

/**
 * What all of a router's sockets share: its event loop, face table, counters, limits and face
 * settings.
 */
public final class SocketContext {
  public final EventLoop loop;
  public final FaceTable faces;
  public final Counters counters;
  public final Limits limits;
  final Predicate<Face> hasRoutes;

  public FaceDefaults defaults = FaceDefaults.AS_NFD;

  public SocketContext(
      EventLoop loop,
      FaceTable faces,
      Counters counters,
      Limits limits,
      Predicate<Face> hasRoutes) {
    this.loop = loop;
    this.faces = faces;
    this.counters = counters;
    this.limits = limits;
    this.hasRoutes = hasRoutes;
  }

  public Face addFace(FaceSpec spec, Persistency persistency, Transport transport) {
    Face face = faces.add(spec, persistency, transport);
    face.link().setMtu(defaults.datagramMtu());
    face.link().setReliability(defaults.isReliable(face));
    face.link().congestion().setEnabled(defaults.congestionMarking());
    return face;
  }
}
