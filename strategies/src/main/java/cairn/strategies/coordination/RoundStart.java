package cairn.strategies.coordination;

import cairn.strategies.messages.MessageReader;
import cairn.strategies.messages.MessageWriter;

/**
 * What starts a round at every router.
 *
 * @param surge the requests at one router that call for the round to end; 0 if no number does
 * @param changes as {@link DirectoryChanges} has them
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record RoundStart(Status status, long periodMillis, long surge, byte[] changes, byte[] note) {
  /** What the coordinator has. */
  enum Status {
    NO_PLAN,
    SAME_PLAN,
    NEW_PLAN
  }

  byte[] toBytes() {
    return new MessageWriter(status)
        .number(periodMillis)
        .number(surge)
        .bytes(changes)
        .bytes(note)
        .toBytes();
  }

  static RoundStart read(byte[] bytes) {
    MessageReader in = new MessageReader(bytes);
    RoundStart start =
        new RoundStart(
            in.kind(Status.class),
            in.number(0L, RoundLength.MAX_MILLIS),
            in.number(),
            in.bytes(),
            in.bytes());
    in.end();
    return start;
  }
}
