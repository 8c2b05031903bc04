/** The results of runs: counted, stored, merged and shown. */
@Internal
@NullMarked
package cairn.tools.lab.report;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
