/**
 * The Content Store's disk tier, which starts at {@link cairn.forwarder.core.store.disk.DiskTier}.
 *
 * <p>Packets are appended to a log as <em>records</em>. The log is cut into <em>segments</em>, and
 * room is made by deleting the oldest. A record's <em>ordinal</em> is its position in its segment.
 * A record that was erased, evicted, replaced or damaged is <em>dead</em>. The index is held in
 * memory and rebuilt at each start. The router's thread never waits for the disk; it submits work
 * through {@code DiskQueue}. The file format is in {@code docs/disk.md}.
 */
@Internal
@NullMarked
package cairn.forwarder.core.store.disk;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
