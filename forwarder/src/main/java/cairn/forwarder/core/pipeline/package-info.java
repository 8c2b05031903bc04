/**
 * The forwarding pipelines, which take an Interest, Data or Nack from its face through the tables
 * and strategies to the next face. Start with {@link cairn.forwarder.core.pipeline.Forwarder}.
 */
@Internal
@NullMarked
package cairn.forwarder.core.pipeline;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
