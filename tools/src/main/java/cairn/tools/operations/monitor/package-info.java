/** The router's read-only HTTP listener: metrics, a health check and a status page. */
@Internal
@NullMarked
package cairn.tools.operations.monitor;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
