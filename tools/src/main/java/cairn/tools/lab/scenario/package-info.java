/**
 * Scenario files, and the streams of requests that their workloads make.
 *
 * <p>{@code ScenarioFile} reads a file into a {@code Scenario}, which has one {@code Variant} for
 * each seed and point of its sweep. A variant's {@code Workload} draws requests from a {@code
 * RequestSource}, which is a generator, a demand file or a trace.
 */
@Internal
@NullMarked
package cairn.tools.lab.scenario;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
