package cairn.integration;

import static java.nio.charset.StandardCharsets.UTF_8;

import cairn.forwarder.core.store.common.Trust;
import cairn.forwarder.core.store.disk.Device;
import cairn.forwarder.core.store.disk.DiskLimits;
import cairn.forwarder.core.store.disk.DiskTier;
import cairn.forwarder.core.store.disk.FolderDevice;
import cairn.forwarder.daemon.transport.EventLoop;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvWriter;
import cairn.forwarder.util.accounting.Counters;
import com.google.common.reflect.Reflection;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CountDownLatch;

/**
 * Writes a store as a router would, only without sockets: {@code FOLDER PACKETS
 * SEGMENTS_AN_OBJECT}.
 */
final class DiskFiller {
  private static final Name PREFIX = Name.of("/site/video");
  private static final int BATCH = 1000;

  private DiskFiller() {}

  static Name nameOf(int packet, int segments) {
    return Name.fromBytes(
        new TlvWriter()
            .raw(PREFIX.value())
            .element(Tlv.GENERIC, ("o" + packet / segments).getBytes(UTF_8))
            .number(Tlv.VERSION, 1)
            .number(Tlv.SEGMENT, packet % segments)
            .toBytes());
  }

  public static void main(String[] arguments) throws InterruptedException {
    Device device = FolderDevice.open(Path.of(arguments[0]));
    int packets = Integer.parseInt(arguments[1]);
    int segments = Integer.parseInt(arguments[2]);
    DiskTier.Listener deaf =
        Reflection.newProxy(DiskTier.Listener.class, (proxy, method, given) -> null);
    try (EventLoop loop = new EventLoop()) {
      DiskTier disk =
          loop.call(
              () ->
                  new DiskTier(
                      loop,
                      new Counters(loop),
                      device,
                      DiskLimits.of(20_000_000_000L),
                      Trust.EVERYTHING,
                      deaf));
      for (int first = 0; first < packets; first += BATCH) {
        Deque<Data> batch = new ArrayDeque<>();
        for (int i = first; i < Math.min(packets, first + BATCH); i++) {
          batch.add(new DataBuilder(nameOf(i, segments)).build());
        }
        while (!loop.call(() -> putAll(disk, batch))) {
          Thread.sleep(1);
        }
      }
      CountDownLatch closed = new CountDownLatch(1);
      loop.run(() -> disk.close(closed::countDown));
      closed.await();
    }
  }

  private static boolean putAll(DiskTier disk, Deque<Data> batch) {
    while (!batch.isEmpty() && disk.log().put(batch.element(), 0, 0)) {
      batch.remove();
    }
    return batch.isEmpty();
  }
}
