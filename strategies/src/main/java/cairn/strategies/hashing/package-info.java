/**
 * The {@code hash-routing} strategy, which gives each name one cache in the domain. Start at {@link
 * HashRouting}.
 */
@Internal
@NullMarked
package cairn.strategies.hashing;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
