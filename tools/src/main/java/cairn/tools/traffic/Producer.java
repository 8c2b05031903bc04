package cairn.tools.traffic;

import cairn.forwarder.management.protocol.ControlParameters;
import cairn.forwarder.management.protocol.Field;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.LinkFrame;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Tlv;
import cairn.tools.ctl.ManagementClient;
import cairn.tools.daemon.RouterLink;
import cairn.tools.endpoints.Content;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.time.Duration;

/** Answers every Interest under a prefix with the lab's content. */
final class Producer {
  private final Connections connections;
  private final RouterLink link;
  private final Content content;
  private final long roundTripNanos;
  private long served;

  private Producer(Connections connections, Content content, Duration delay) {
    this.connections = connections;
    this.content = content;
    this.roundTripNanos = 2 * delay.toNanos();
    link = connections.open();
  }

  /** Registers the prefix. Each answer waits for {@code delay} there and back. */
  @CanIgnoreReturnValue
  static Producer start(Connections connections, Name prefix, Content content, Duration delay)
      throws IOException {
    Producer producer = new Producer(connections, content, delay);
    new ManagementClient(producer.link)
        .demand("rib/register", new ControlParameters().with(Field.NAME, prefix));
    connections.listen(producer.link, producer::answer);
    return producer;
  }

  long served() {
    return served;
  }

  private void answer(LinkFrame frame) {
    if (frame.isIdle()
        || frame.headers().isNack()
        || !(frame.packet() instanceof Interest interest)) {
      return;
    }
    byte[] data = content.encode(interest.name());
    if (data.length <= Tlv.MAX_PACKET_SIZE) {
      served++;
      connections.clock().schedule(roundTripNanos, () -> connections.send(link, data));
    }
  }
}
