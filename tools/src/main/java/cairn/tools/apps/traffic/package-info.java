/** {@code cairn traffic}: consumers and producers on a running router, in real time. */
@Internal
@NullMarked
package cairn.tools.apps.traffic;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
