/**
 * The command {@code cairn plan}, which computes a placement for a scenario's exact demand without
 * running it, and reports what the placement would achieve.
 */
@Internal
@NullMarked
package cairn.tools.lab.plan;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
