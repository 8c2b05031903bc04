package cairn.forwarder.core.table;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.forwarding.Upstream;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A face that a FIB entry leads to, with its cost. Forwarding strategies see it as an upstream. */
public record NextHop(Face face, long cost) implements Upstream {
  /** Returns the one of these next hops that uses the face, or null. */
  public static @Nullable NextHop find(List<NextHop> hops, Face face) {
    for (int i = 0; i < hops.size(); i++) {
      if (hops.get(i).face.equals(face)) {
        return hops.get(i);
      }
    }
    return null;
  }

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
