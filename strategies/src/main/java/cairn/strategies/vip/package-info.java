/**
 * The {@code vip} strategy, which decides forwarding and caching together. Start at {@link Vip}.
 */
@NullMarked
package cairn.strategies.vip;

import org.jspecify.annotations.NullMarked;
