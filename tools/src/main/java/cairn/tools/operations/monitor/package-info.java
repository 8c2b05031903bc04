/**
 * The router's read-only web server, with Prometheus metrics, a health check and a status page. It
 * runs on its own thread, and asks the forwarding thread only for copies of its state.
 */
@Internal
@NullMarked
package cairn.tools.operations.monitor;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
