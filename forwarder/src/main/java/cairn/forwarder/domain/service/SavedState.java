package cairn.forwarder.domain.service;

import cairn.forwarder.packet.Name;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.Values;
import com.google.common.base.Splitter;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * What the cache service remembers across restarts. Its text has a title, and then a line for each
 * item.
 *
 * @param time when it was saved, in milliseconds since 1970
 * @param unerased the prefixes that the disk may still hold packets of
 */
public record SavedState(
    long time, long horizon, List<PurgeLog.Purge> purges, List<Name> unerased, List<Pin> pins) {
  public static final SavedState EMPTY = new SavedState(0, 0, List.of(), List.of(), List.of());
  private static final String TITLE = "Cairn purges and pins, format 1";

  /** Where the state is saved. */
  public interface Writer {
    /** Replaces the text whole and durably. It is called off the router's thread. */
    void write(String text) throws IOException;
  }

  String toText() {
    StringBuilder text =
        new StringBuilder(TITLE + "\nsaved " + time + "\nhorizon " + horizon + "\n");
    purges.forEach(each -> text.append("purge " + each.time() + " " + each.prefix() + "\n"));
    unerased.forEach(prefix -> text.append("erase " + prefix + "\n"));
    pins.forEach(each -> text.append("pin " + each.packets() + " " + each.first() + "\n"));
    return text.toString();
  }

  /** Throws {@link InputException} with the file and line if the text is not a saved state. */
  public static SavedState parse(String text, String file) {
    List<String> lines = text.lines().toList();
    if (lines.isEmpty() || !lines.get(0).equals(TITLE)) {
      throw new InputException(file, 1, "it does not begin with '" + TITLE + "'");
    }
    long time = 0;
    long horizon = 0;
    List<PurgeLog.Purge> purges = new ArrayList<>();
    List<Name> unerased = new ArrayList<>();
    List<Pin> pins = new ArrayList<>();
    for (int line = 1; line < lines.size(); line++) {
      List<String> words = Splitter.on(' ').splitToList(lines.get(line));
      try {
        switch (words.get(0) + "/" + words.size()) {
          case "saved/2" -> time = numberIn(words);
          case "horizon/2" -> horizon = numberIn(words);
          case "purge/3" -> purges.add(new PurgeLog.Purge(Name.of(words.get(2)), numberIn(words)));
          case "erase/2" -> unerased.add(Name.of(words.get(1)));
          case "pin/3" -> pins.add(new Pin(Name.of(words.get(2)), numberIn(words)));
          default -> throw new IllegalArgumentException("the line is damaged");
        }
      } catch (IllegalArgumentException e) {
        throw new InputException(file, line + 1, String.valueOf(e.getMessage()));
      }
    }
    return new SavedState(time, horizon, purges, unerased, pins);
  }

  private static long numberIn(List<String> words) {
    return Values.integer(words.get(1), 0, Long.MAX_VALUE);
  }
}
