/** Faces and their NDNLPv2 link service, over any transport. */
@Internal
@NullMarked
package cairn.forwarder.core.face;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
