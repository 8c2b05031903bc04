/**
 * The API for caching strategies and eviction policies. A jar's {@link Plugin} lists its {@link
 * StrategyType}s and {@link EvictionType}s, whose factories make a {@link CachingStrategy} or an
 * {@link EvictionPolicy} for each router. Start reading at {@link CachingStrategy}.
 */
@NullMarked
package cairn.forwarder.caching;

import org.jspecify.annotations.NullMarked;
