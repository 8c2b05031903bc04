/** NDN applications on jndn: put, get and ping. */
@Internal
@NullMarked
package cairn.tools.apps;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
