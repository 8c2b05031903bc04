/**
 * Faces, which are a router's ends of its connections to applications and other routers. A {@link
 * cairn.forwarder.core.face.Face} joins a {@link cairn.forwarder.core.face.Transport} to an NDNLPv2
 * link service.
 */
@Internal
@NullMarked
package cairn.forwarder.core.face;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
