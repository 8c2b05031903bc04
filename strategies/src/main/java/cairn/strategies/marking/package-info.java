/** What the planned strategies share on a router: marks, the copies that they keep, and rounds. */
@Internal
@NullMarked
package cairn.strategies.marking;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
