package cairn.forwarder.core.plugin.hosting;

import cairn.forwarder.packet.Name;

/**
 * One caching decision, as {@code cairn ctl trace} shows it.
 *
 * @param detail where a miss went, or the packet marks that were involved; it may be empty
 */
public record Decision(Kind kind, Name name, String strategy, String detail) {
  /** What was decided. */
  public enum Kind {
    HIT,
    MISS,
    STORE,
    /** The Data was forwarded without being stored. */
    PASS,
    EVICT
  }
}
