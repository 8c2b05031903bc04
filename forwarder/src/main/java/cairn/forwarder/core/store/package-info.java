/**
 * The Content Store. The rest of the router uses only {@link
 * cairn.forwarder.core.store.ContentStore}, which hands each call to a {@code Tier}: either {@code
 * MemoryTier} alone, or {@code TwoTiers} when a disk is configured.
 *
 * <p>In memory a packet is known by its <em>slot</em>, the number of its node in the name tree. A
 * packet's <em>stale time</em> is when its FreshnessPeriod ends by the router's clock, and is 0 for
 * Data that is never fresh. Packets that have the same name but different digests are <em>variants
 * </em>. A <em>pinned</em> packet is one that a strategy keeps from being evicted.
 */
@Internal
@NullMarked
package cairn.forwarder.core.store;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
