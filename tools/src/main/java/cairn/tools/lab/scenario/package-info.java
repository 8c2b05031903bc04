/** Scenario files, and the streams of requests that their workloads make. */
@Internal
@NullMarked
package cairn.tools.lab.scenario;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
