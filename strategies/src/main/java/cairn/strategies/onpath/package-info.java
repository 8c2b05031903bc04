/**
 * Strategies that never change a request's route, and only choose which caches on its path store
 * the Data. In their comments, a <i>cache</i> is a router with a store, the <i>server</i> is the
 * cache or producer that answered, and <i>below</i> means nearer the consumer.
 */
@Internal
@NullMarked
package cairn.strategies.onpath;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
