/**
 * {@code cairn ctl}, which inspects and changes a running router through its management protocol.
 * {@code CtlCommand} parses the command line, {@code Control} carries it out, and {@code
 * ManagementClient} exchanges the packets.
 */
@Internal
@NullMarked
package cairn.tools.operations.ctl;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
