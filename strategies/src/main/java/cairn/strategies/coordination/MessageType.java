package cairn.strategies.coordination;

/** The kinds of message that coordinating routers send each other. */
public enum MessageType {
  /** A {@link TreeWave} on its way down from the root. The wave's channel follows. */
  WAVE,
  /** The answers to a wave, on their way back up. */
  ECHO,
  /** Tells the coordinator that the sender has not heard from it. */
  JOIN,
  /**
   * Tells the coordinator that the sender has had so many requests that the round should end now.
   */
  SURGE,
  /** Asks for the whole directory, because the sender lacks the one that the changes start from. */
  DIRECTORY_WANTED,
  /** A whole directory. */
  DIRECTORY
}
