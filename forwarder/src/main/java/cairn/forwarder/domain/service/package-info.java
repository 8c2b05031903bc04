/**
 * The commands that act on a whole domain, or on a lone router: locate, warm, unpin, purge, and a
 * survey of the counters. Start at {@link cairn.forwarder.domain.service.CacheService}.
 *
 * <p>The router that takes a command sends an {@link cairn.forwarder.domain.service.Order} to each
 * router, again and again, until the {@link cairn.forwarder.domain.service.Progress} that comes
 * back is final. Purges are also flooded and saved, so that they reach the routers that are away.
 */
@Internal
@NullMarked
package cairn.forwarder.domain.service;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
