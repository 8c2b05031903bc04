/**
 * Steering sends an Interest to a chosen router of the domain, whatever the FIB says, and brings
 * the answer back. A caching strategy uses it to ask a cache that is not on the way to the
 * producer.
 *
 * <p>The <em>ingress</em> is the router where an Interest entered the domain, and the
 * <em>egress</em> is the one where it leaves for its producer. Only the routers at the two ends of
 * a steered hop keep PIT state. {@link cairn.forwarder.domain.steering.SteeringPipeline} connects
 * this package to the forwarder, and docs/wire.md describes the header. The forwarder knows it only
 * as a {@link cairn.forwarder.core.pipeline.Redirector}, and so says "redirected" for "steered".
 *
 * <p>{@link cairn.forwarder.domain.steering.SteeringFallback} handles a cache that fails. "When a
 * cache dies" in docs/architecture.md follows that from the failure to the Interest's resending.
 */
@Internal
@NullMarked
package cairn.forwarder.domain.steering;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
