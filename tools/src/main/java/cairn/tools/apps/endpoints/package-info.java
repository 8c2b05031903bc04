/**
 * The NDN client, and a scenario's consumers and producers: the same in the lab and on real hosts.
 */
@Internal
@NullMarked
package cairn.tools.apps.endpoints;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
