/**
 * NDN packet format 0.3: TLV, names, Interest and Data. A packet is a view over the bytes that
 * arrived, which are parsed once and sent on unchanged. The builders encode new packets.
 */
@Internal
@NullMarked
package cairn.forwarder.packet;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
