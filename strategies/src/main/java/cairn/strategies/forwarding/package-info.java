/**
 * NFD's forwarding strategies, except {@code best-route} and {@code multicast}, which the router
 * has built in.
 */
@NullMarked
package cairn.strategies.forwarding;

import org.jspecify.annotations.NullMarked;
