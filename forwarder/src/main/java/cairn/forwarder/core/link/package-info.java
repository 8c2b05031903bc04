/**
 * NDNLPv2, the link protocol that carries packets in frames. Each face has a {@link
 * cairn.forwarder.core.link.LinkService}, which fragments, acknowledges, queues and signs. {@link
 * cairn.forwarder.core.link.LinkHeaders} defines the headers that travel with a packet, and says
 * how to add one.
 */
@Internal
@NullMarked
package cairn.forwarder.core.link;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
