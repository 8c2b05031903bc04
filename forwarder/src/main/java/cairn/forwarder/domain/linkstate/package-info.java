/**
 * The link-state protocol, which works much as OSPF's does. Each router describes its links and
 * prefixes in an advertisement. The advertisement is cut into link-state advertisements (LSAs) of
 * about one frame each, which are flooded to every router and kept in its database.
 */
@Internal
@NullMarked
package cairn.forwarder.domain.linkstate;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
