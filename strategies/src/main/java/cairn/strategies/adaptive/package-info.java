/**
 * The {@code adaptive} strategy, which learns demand and needs no tuning. Start at {@link
 * Adaptive}, which runs on every router. {@link AdaptivePlanner} runs on the coordinator.
 */
@Internal
@NullMarked
package cairn.strategies.adaptive;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
