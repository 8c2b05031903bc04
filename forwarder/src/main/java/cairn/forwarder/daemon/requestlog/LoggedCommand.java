package cairn.forwarder.daemon.requestlog;

import cairn.forwarder.domain.service.StoreCommand;
import cairn.forwarder.util.input.Words;

/** A {@link StoreCommand} as JSON has it. Its time is in seconds since 1970. */
public record LoggedCommand(String command, double time, String name, long packets) {
  static LoggedCommand of(StoreCommand command) {
    return new LoggedCommand(
        Words.of(command.kind()),
        command.wallMillis() / 1e3,
        command.name().toString(),
        command.packets());
  }
}
