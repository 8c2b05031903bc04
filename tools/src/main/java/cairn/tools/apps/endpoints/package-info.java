/**
 * The NDN client library of the tools. A {@code Session} matches Interests with their answers, and
 * a {@code Download} fetches a segmented object through it. A scenario's consumers and producers
 * are built on these. Nothing here does I/O, so the same code runs in the lab's virtual time and on
 * real sockets.
 */
@Internal
@NullMarked
package cairn.tools.apps.endpoints;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
