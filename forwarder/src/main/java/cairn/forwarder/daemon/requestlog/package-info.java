/**
 * The request log, which has a line of JSON for each consumer's request. On the router's thread,
 * {@link RequestLog} copies each request into a {@link Batch}. On another, {@link LineWriter} turns
 * the batches into lines, which {@link LogFiles} appends and rotates. The format is described in
 * docs/advise.md.
 */
@Internal
@NullMarked
package cairn.forwarder.daemon.requestlog;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
