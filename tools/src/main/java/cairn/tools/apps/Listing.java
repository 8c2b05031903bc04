package cairn.tools.apps;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.base.Splitter;
import java.util.Iterator;
import java.util.List;

/**
 * The contents of a published folder, in the format of ndn6-file-server and NDN-DPDK: each entry's
 * name in UTF-8, followed by a slash if it is a folder, and then by a zero byte.
 */
final class Listing {
  static final int MAX_BYTES = 32 << 20;

  /** A file or folder in a listing. */
  record Entry(String name, boolean isFolder) {
    byte[] encode() {
      return (name + (isFolder ? "/\0" : "\0")).getBytes(UTF_8);
    }
  }

  private Listing() {}

  /** Reads the entries one at a time. Their names have not been checked. */
  static Iterator<Entry> decode(byte[] listing) {
    return Splitter.on('\0')
        .omitEmptyStrings()
        .splitToStream(new String(listing, UTF_8))
        .map(
            text ->
                text.endsWith("/")
                    ? new Entry(text.substring(0, text.length() - 1), true)
                    : new Entry(text, false))
        .iterator();
  }

  /** Returns whether the text names something in a folder, and cannot lead anywhere else. */
  static boolean isFileName(String text) {
    return !List.of("", ".", "..").contains(text) && !text.contains("/") && !text.contains("\0");
  }
}
