/** Writes what Ansible needs to run a network on real hosts. */
@Internal
@NullMarked
package cairn.tools.operations.deploy;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
