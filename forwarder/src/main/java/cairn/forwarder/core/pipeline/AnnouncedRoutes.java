package cairn.forwarder.core.pipeline;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.packet.Name;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The routes that self-learning finds through prefix announcements on Data. Management implements
 * this, because it knows whom to trust. A router without management learns and announces nothing.
 */
public interface AnnouncedRoutes {
  /** Adds the route that came with a Data of this name, unless it is bad or untrusted. */
  default void learn(byte[] announcement, Name dataName, Face from, Duration maxLifetime) {}

  /** Removes the face's longest announced route for the name. */
  default void forget(Name name, Face face) {}

  /** An encoded announcement of the longest route for the name, or null. */
  default byte @Nullable [] announcementFor(Name name) {
    return null;
  }
}
