/**
 * {@code cairn bench}, which measures how fast a router forwards. An {@code Exchanger} sends one
 * kind of load through one router. A {@code Comparison} starts several routers in network
 * namespaces, and {@code Turns} loads them one after another.
 */
@Internal
@NullMarked
package cairn.tools.operations.bench;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
