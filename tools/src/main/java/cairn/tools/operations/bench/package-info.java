/** {@code cairn bench}: loads a router on this host, and times it. */
@Internal
@NullMarked
package cairn.tools.operations.bench;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
