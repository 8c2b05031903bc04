/** NDN packet format 0.3 and NDNLPv2, as views over the bytes that arrived. */
@Internal
@NullMarked
package cairn.forwarder.packet;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
