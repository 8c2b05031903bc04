/**
 * The API for forwarding strategies, which choose the next hops of Interests. Start reading at
 * {@link ForwardingStrategy}. A jar offers one through a {@link
 * cairn.forwarder.caching.ForwardingType}.
 */
@NullMarked
package cairn.forwarder.forwarding;

import org.jspecify.annotations.NullMarked;
