package cairn.forwarder.daemon.management;

import cairn.forwarder.daemon.management.protocol.ControlResponse;
import cairn.forwarder.packet.MalformedPacketException;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.input.FailureException;
import cairn.forwarder.util.input.InputException;
import java.util.function.Consumer;

/** Thrown to answer a command or a request for a dataset with an error. */
final class Refusal extends RuntimeException {
  private static final long serialVersionUID = 1;
  static final int MAX_PREFIX_COMPONENTS = 32;

  private final int code;

  Refusal(int code, String text) {
    super(text, null, false, false);
    this.code = code;
  }

  static void unless(boolean condition, int code, String text) {
    if (!condition) {
      throw new Refusal(code, text);
    }
  }

  /** Refuses a prefix of a route or strategy that is longer than NFD allows. */
  static void ifTooLong(Name prefix) {
    unless(
        prefix.size() <= MAX_PREFIX_COMPONENTS,
        ControlResponse.NAME_TOO_LONG,
        "a prefix may have at most " + MAX_PREFIX_COMPONENTS + " components");
  }

  static void ifRoot(Name prefix) {
    unless(prefix.size() > 0, ControlResponse.MALFORMED, "the root must have a strategy");
  }

  /** Runs a step, and turns a refusal or bad input into an error response. */
  static void guard(Consumer<ControlResponse> onRefusal, Runnable step) {
    try {
      step.run();
    } catch (Refusal | MalformedPacketException | InputException | FailureException e) {
      int status =
          e instanceof FailureException ? ControlResponse.FAILED : ControlResponse.MALFORMED;
      onRefusal.accept(
          ControlResponse.of(
              e instanceof Refusal refusal ? refusal.code : status,
              String.valueOf(e.getMessage())));
    }
  }
}
