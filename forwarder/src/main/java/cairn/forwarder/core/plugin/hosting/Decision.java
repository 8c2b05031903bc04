package cairn.forwarder.core.plugin.hosting;

import cairn.forwarder.packet.Name;

/**
 * One caching decision, for tracing.
 *
 * @param detail where a miss went, or the marks that were in play; may be empty
 */
public record Decision(Kind kind, Name name, String strategy, String detail) {
  /** What was decided. */
  public enum Kind {
    HIT,
    MISS,
    STORE,
    /** Data passed, and was not stored. */
    PASS,
    EVICT
  }
}
