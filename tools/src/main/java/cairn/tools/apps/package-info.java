/**
 * The applications {@code cairn put}, {@code get}, {@code ping} and {@code identity}. Each runs on
 * one thread, in the event loop of {@link cairn.tools.apps.Connections}.
 *
 * <p>In {@code put}, a {@code Publisher} answers Interests from the files in {@code
 * OpenPublications}, whose versions come from the {@code VersionIndex}. In {@code get}, a {@code
 * Fetcher} finds a version with {@code VersionDiscovery} and downloads it to an {@code OutputFile};
 * {@code FolderFetch} does that for each file of a folder.
 */
@Internal
@NullMarked
package cairn.tools.apps;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
