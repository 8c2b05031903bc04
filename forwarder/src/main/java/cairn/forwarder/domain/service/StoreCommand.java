package cairn.forwarder.domain.service;

import cairn.forwarder.packet.Name;

/**
 * An operator's command that has changed a router's store, as the request log records it.
 *
 * @param wallMillis when it began. All routers give a purge the same time
 * @param name the prefix of a purge or an unpin, or the first packet of one warmed object
 * @param packets the length of that object, or 0
 */
public record StoreCommand(Kind kind, long wallMillis, Name name, long packets) {
  /** A pin is a warm whose object is also pinned. */
  public enum Kind {
    WARM,
    PIN,
    UNPIN,
    PURGE
  }
}
