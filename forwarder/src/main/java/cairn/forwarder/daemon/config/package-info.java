/** The router's config file, read and checked whole before any of it is used. */
@Internal
@NullMarked
package cairn.forwarder.daemon.config;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
