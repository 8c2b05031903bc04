/** NFD's management protocol and Cairn's additions to it, served on a reserved face. */
@Internal
@NullMarked
package cairn.forwarder.daemon.management;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
