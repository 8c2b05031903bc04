package cairn.strategies.coordination;

/** What a message between coordinating routers starts with. */
public enum MessageType {
  /** A {@link TreeWave} on its way from the root. Its channel follows. */
  WAVE,
  /** Its answers on their way back. */
  ECHO,
  /** A router has not heard from this coordinator. */
  JOIN,
  /** A router has had so many requests that the round should end. */
  SURGE,
  /** A router lacks the directory that the changes start from. */
  DIRECTORY_WANTED,
  DIRECTORY
}
