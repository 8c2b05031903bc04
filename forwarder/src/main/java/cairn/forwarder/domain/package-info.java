/** A router's part in its domain: who is alive, the way to them, and signed messages. */
@Internal
@NullMarked
package cairn.forwarder.domain;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
