/**
 * How routers plan together. Time is divided into rounds. At the end of each, the routers' {@link
 * Report}s go up a tree to the coordinator, a {@link Planner} turns them into a {@link Directory}
 * of copies, and the directory's changes come back down. Start at {@link Coordination}.
 */
@Internal
@NullMarked
package cairn.strategies.coordination;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
