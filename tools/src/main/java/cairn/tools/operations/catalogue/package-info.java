/**
 * {@code cairn strategies}, which lists the installed plug-ins, and {@code cairn new-plugin}, which
 * writes a project for a new one.
 */
@Internal
@NullMarked
package cairn.tools.operations.catalogue;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
