package cairn.forwarder.core.store.disk;

import static cairn.forwarder.core.store.disk.StoreOnDisk.MB;
import static cairn.forwarder.core.store.disk.StoreOnDisk.interest;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.util.accounting.Counter;
import com.google.common.io.Resources;
import java.io.IOException;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.Test;

/**
 * The files in {@code format-1} were written by a released Cairn, in two runs. They hold segments 0
 * to 2 of versions 1 to 5 of {@code /doc}. Each packet's content is its name, and version 3 was
 * erased.
 */
class FormatOneTest {
  private final StoreOnDisk rig = new StoreOnDisk(MB, 1);

  private Optional<String> contentFor(String name) {
    return rig.ask(interest(name).canBePrefix(true)).map(data -> new String(data.content(), UTF_8));
  }

  @Test
  void aStoreThatAReleaseWroteOpensWhole() throws IOException {
    rig.stop();
    for (long segment = 1; segment <= 2; segment++) {
      for (String file :
          List.of(SegmentFiles.namesFile(segment), SegmentFiles.packetsFile(segment))) {
        rig.device.files.put(
            file, Resources.toByteArray(Resources.getResource(getClass(), "format-1/" + file)));
      }
    }
    rig.start();
    assertThat(rig.store.size()).isEqualTo(12);
    assertThat(contentFor("/doc")).contains("/doc/v=5/seg=0");
    for (int packet = 3; packet < 18; packet++) {
      String name = "/doc/v=" + packet / 3 + "/seg=" + packet % 3;
      assertThat(contentFor(name))
          .isEqualTo(Optional.of(name).filter(each -> !each.contains("v=3")));
    }
    assertThat(rig.counters.get(Counter.DISK_DAMAGED)).isZero();
  }
}
