/**
 * {@code cairn traffic}, which sends requests to a running router in real time and answers them. It
 * either plays one host's part of a scenario or generates a plain load.
 */
@Internal
@NullMarked
package cairn.tools.apps.traffic;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
