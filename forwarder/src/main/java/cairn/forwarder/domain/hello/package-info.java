/**
 * The hello protocol, by which a router learns whether each of its own links works in both
 * directions, and how long a packet takes to cross it.
 */
@Internal
@NullMarked
package cairn.forwarder.domain.hello;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
