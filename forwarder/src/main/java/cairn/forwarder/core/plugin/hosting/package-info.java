/**
 * Runs plug-ins inside a router. {@link HostedStrategy} and {@link HostedForwarding} stand between
 * the pipelines and a strategy's code, and the other classes implement the interfaces that plug-ins
 * are given.
 */
@Internal
@NullMarked
package cairn.forwarder.core.plugin.hosting;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
