/**
 * The {@code netns} engine's machinery: a {@code Cluster} of router daemons in Linux network
 * namespaces, joined by shaped veth links, inside a {@code Sandbox} that cleans up after itself.
 */
@Internal
@NullMarked
package cairn.tools.lab.netns;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
