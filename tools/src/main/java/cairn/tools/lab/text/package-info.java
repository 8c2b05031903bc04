/** Text files as they are published: compressed, in lines, and in delimited columns. */
@Internal
@NullMarked
package cairn.tools.lab.text;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
