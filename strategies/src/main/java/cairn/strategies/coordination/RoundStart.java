package cairn.strategies.coordination;

import cairn.strategies.messages.MessageReader;
import cairn.strategies.messages.MessageWriter;

/**
 * The announcement that starts a round at every router.
 *
 * @param surge the number of requests at one router that ends the round early, or 0 if none does
 * @param changes the changes to the directory, as {@link DirectoryChanges} encodes them
 * @param note the planner's note to all routers
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared.
record RoundStart(Status status, long periodMillis, long surge, byte[] changes, byte[] note) {
  /** Whether the coordinator has a plan, and whether that plan is new. */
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
