/**
 * {@code cairn from-nfd}. {@link InfoFile} parses an {@code nfd.conf}, {@link Translation} turns
 * each section into Cairn's settings, and {@link TranslationNotes} records what could not be
 * carried over.
 */
@Internal
@NullMarked
package cairn.tools.operations.nfdconf;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
