/**
 * The system calls and socket options of Linux that Java and Netty do not offer. Nothing here knows
 * about faces.
 */
@Internal
@NullMarked
package cairn.forwarder.daemon.transport.linux;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
