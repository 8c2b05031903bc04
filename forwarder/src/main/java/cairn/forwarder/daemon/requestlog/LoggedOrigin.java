package cairn.forwarder.daemon.requestlog;

/**
 * Where a prefix left the domain.
 *
 * @param delayMs the one-way delay from that router to the producer, as given or measured
 */
public record LoggedOrigin(String prefix, String router, double delayMs) {}
