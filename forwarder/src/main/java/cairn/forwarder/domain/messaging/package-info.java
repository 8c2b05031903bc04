/**
 * Signed requests and replies between the routers of a domain. Hellos, advertisements and the
 * messages of caching strategies all travel over the one {@link
 * cairn.forwarder.domain.messaging.ControlChannel}.
 */
@Internal
@NullMarked
package cairn.forwarder.domain.messaging;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
