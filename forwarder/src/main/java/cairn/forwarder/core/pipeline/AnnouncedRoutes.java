package cairn.forwarder.core.pipeline;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.packet.Name;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** Prefix announcements on Data. Management knows whose to trust; without it there are none. */
public interface AnnouncedRoutes {
  /** Adds the route that came with a Data of this name, unless it is bad or untrusted. */
  default void learn(byte[] announcement, Name dataName, Face from, Duration maxLifetime) {}

  /** Removes the face's longest announced route for the name. */
  default void forget(Name name, Face face) {}

  /** An announcement of the longest route for the name. */
  default byte @Nullable [] announcementFor(Name name) {
    return null;
  }
}
