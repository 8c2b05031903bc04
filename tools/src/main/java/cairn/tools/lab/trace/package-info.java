/**
 * Reads request logs as they were recorded. {@link cairn.tools.lab.trace.TraceFile} recognises a
 * file's format. Each format has a small reader that presents the file as a table of rows and named
 * columns, and one {@link cairn.tools.lab.trace.LogReader} turns the rows of any table into
 * requests.
 */
@Internal
@NullMarked
package cairn.tools.lab.trace;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
