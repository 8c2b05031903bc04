/**
 * The lab, which compares strategies by running whole networks of real routers.
 *
 * <p>{@code LabCommand} reads a scenario and makes an {@code Experiment}, which is one {@code Run}
 * for each strategy, seed and point of the sweep. A run plays the workload on a {@code Testbed}: a
 * {@code Simulation} keeps all routers in this process, and an {@code Emulation} starts a daemon
 * for each.
 */
@Internal
@NullMarked
package cairn.tools.lab;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
