/**
 * Published strategies that need more than a packet's own path: they track objects, count requests,
 * send probes or prefetch. {@link PublishedPlugin} lists them.
 */
@NullMarked
package cairn.strategies.published;

import org.jspecify.annotations.NullMarked;
