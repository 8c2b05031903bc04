/**
 * The caching hook: all that the author of a strategy or an eviction policy needs. Start at {@link
 * CachingStrategy}.
 */
@NullMarked
package cairn.forwarder.caching;

import org.jspecify.annotations.NullMarked;
