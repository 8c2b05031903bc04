/**
 * Reads text files that other programs wrote. It decompresses and decodes them, and splits them
 * into lines and columns for the readers of topologies, traces and demand files.
 */
@Internal
@NullMarked
package cairn.tools.lab.text;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
