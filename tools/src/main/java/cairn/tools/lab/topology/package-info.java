/** Networks from other tools' files and from generators, given caches and origins. */
@Internal
@NullMarked
package cairn.tools.lab.topology;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
