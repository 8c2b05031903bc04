package cairn.forwarder.daemon.config;

import cairn.forwarder.util.input.Keys;
import cairn.forwarder.util.input.Values;
import cairn.forwarder.util.input.YamlNode;
import cairn.forwarder.util.input.YamlSection;
import java.nio.file.Path;

/**
 * A config's {@code request-log}.
 *
 * @param size the most bytes that the file and its rotated files take together
 */
public record RequestLogSettings(Path path, long size) {
  private static final long MIN_SIZE = 10_000;
  private static final long DEFAULT_SIZE = 1_000_000_000;

  private static final Keys KEYS =
      Keys.ofConfig("request-log")
          .key("path", Keys.NEEDED, "the file; older lines move to `FILE.1`, `FILE.2` and `FILE.3`")
          .key("size", "`1GB`", "the most that the four files take together, from 10kB to 1TiB");

  static RequestLogSettings read(YamlNode node) {
    YamlSection section = node.section(KEYS);
    return new RequestLogSettings(
        section.require("path").path().toAbsolutePath().normalize(),
        section
            .get("size")
            .map(size -> size.as(text -> Values.byteSize(text, MIN_SIZE, StoreSection.MAX_BYTES)))
            .orElse(DEFAULT_SIZE));
  }
}
