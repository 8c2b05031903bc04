/**
 * What the routers of a domain do together. {@link cairn.forwarder.domain.DomainAgent} joins the
 * parts, each of which builds on those before it: {@code messaging} carries signed requests between
 * routers, {@code hello} finds out which links work, {@code linkstate} floods each router's links
 * and prefixes to all, and {@code routing} turns those into paths and routes.
 */
@Internal
@NullMarked
package cairn.forwarder.domain;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
