/**
 * Reads what users write: text files, YAML, and values with units. Bad input becomes an {@code
 * InputException} that names the file, the line and the cause.
 */
@Internal
@NullMarked
package cairn.forwarder.util.input;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
