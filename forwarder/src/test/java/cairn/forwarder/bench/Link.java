package cairn.forwarder.bench;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.face.FaceSpec;
import cairn.forwarder.core.face.Persistency;
import cairn.forwarder.core.link.Frame;
import cairn.forwarder.router.Router;
import cairn.forwarder.util.time.Scheduler;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;

/** A datagram link between two routers under test, which delays frames and may drop them. */
public final class Link {
  /** Sees each frame that is sent, and says whether it is lost. */
  public interface DropFilter {
    boolean drops(String sender, Frame frame);
  }

  private final Scheduler clock;
  private final String a;
  private final String b;
  private final Duration delay;
  private final Map<String, Face> ends = new HashMap<>();
  private DropFilter filter = (sender, frame) -> false;
  private boolean up = true;

  Link(Scheduler clock, String a, String b, Duration delay) {
    this.clock = clock;
    this.a = a;
    this.b = b;
    this.delay = delay;
  }

  /** Gives the router a face on this link, in place of any that its name had before. */
  Face plugInto(String name, Router router) {
    FaceSpec spec = FaceSpec.datagram("test://" + other(name), "test://" + name);
    ends.put(name, router.faces().add(spec, Persistency.PERMANENT, frame -> carry(name, frame)));
    return faceAt(name);
  }

  private void carry(String sender, Frame frame) {
    if (up && !filter.drops(sender, frame)) {
      byte[] bytes = frame.toBytes();
      clock.schedule(delay.toNanos(), () -> faceAt(other(sender)).receive(bytes));
    }
  }

  /** The router at the far end from this one. */
  public String other(String router) {
    return router.equals(a) ? b : a;
  }

  public Face faceAt(String router) {
    return ends.get(router);
  }

  public void setDropFilter(DropFilter value) {
    filter = value;
  }

  /** A link that is down loses everything, and tells neither end. */
  public void setUp(boolean value) {
    up = value;
  }
}
