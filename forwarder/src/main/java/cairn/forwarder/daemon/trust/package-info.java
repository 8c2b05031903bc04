/** Keys, certificates, and the validator that follows their chains. */
@Internal
@NullMarked
package cairn.forwarder.daemon.trust;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
