/**
 * The router's config file. {@link ConfigFile} reads and checks all of it into a {@link
 * RouterConfig} before any of it is used, with the help of a class for each larger section.
 */
@Internal
@NullMarked
package cairn.forwarder.daemon.config;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
