/**
 * NFD's management protocol, and Cairn's own module beside it. {@link Management} is an application
 * inside the router that receives the Interests under {@code /localhost/nfd}. It passes each to the
 * {@link Dispatcher}, which checks the sender's rights and calls the class of that module, such as
 * {@link RouteCommands} for {@code rib} and {@code fib}.
 */
@Internal
@NullMarked
package cairn.forwarder.daemon.management;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
