/**
 * {@code cairn deploy}, which turns a network file into a folder of configs and Ansible playbooks
 * for real hosts. The playbooks and the scripts that they run on each host are resources of this
 * package.
 */
@Internal
@NullMarked
package cairn.tools.operations.deploy;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
