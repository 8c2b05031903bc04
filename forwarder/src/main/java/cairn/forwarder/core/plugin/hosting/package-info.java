/** Runs caching strategies: their contexts, their counts, and the guard around their code. */
@Internal
@NullMarked
package cairn.forwarder.core.plugin.hosting;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
