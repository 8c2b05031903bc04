package cairn.forwarder.core.table;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.forwarding.Upstream;

/** A face that a FIB entry leads to, with its cost. Forwarding strategies see it as an upstream. */
public record NextHop(Face face, long cost) implements Upstream {
  @Override
  public long id() {
    return face.id();
  }

  @Override
  public boolean isReachable() {
    return face.isReachable();
  }

  @Override
  public boolean isLocal() {
    return face.isLocal();
  }

  @Override
  public int router() {
    return face.router();
  }
}
