/**
 * Turns routers' request logs into a scenario for {@code cairn advise}. {@link RouterLogs} reads
 * the files, {@link Period} chooses the requests to play, and {@link Replay} rebuilds the network
 * and the routers' settings.
 */
@NullMarked
package cairn.tools.lab.replay;

import org.jspecify.annotations.NullMarked;
