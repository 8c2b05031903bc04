package cairn.tools.bench;

import cairn.forwarder.input.Words;
import cairn.forwarder.packet.LinkFrame;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Tlv;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.StandardProtocolFamily;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.time.Duration;
import java.util.SplittableRandom;
import org.HdrHistogram.Histogram;

/** A consumer and a producer on one thread, each on a loopback UDP socket, around a router. */
final class Exchanger implements AutoCloseable {
  /** What one run measured. */
  record Result(String load, long perSecond, double hitRatio, long p50Us, long p99Us, long lost) {}

  private static final int RING = 1 << 16;
  private static final long LOST_AFTER_NANOS = Duration.ofMillis(250).toNanos();

  private final InetSocketAddress router;
  private final Name prefix;
  private final Selector selector = Selector.open();
  private final DatagramChannel consumer = open();
  private final DatagramChannel producer = open();
  private final ByteBuffer in = ByteBuffer.allocateDirect(LinkFrame.MAX_SIZE);
  private final long[] sentAt = new long[RING];
  private int nonce = new SplittableRandom().nextInt();
  private int runs;

  Exchanger(InetSocketAddress router, Name prefix) throws IOException {
    this.router = router;
    this.prefix = prefix;
  }

  InetSocketAddress producerAddress() throws IOException {
    return (InetSocketAddress) producer.getLocalAddress();
  }

  Result run(Load load, Duration length) throws IOException {
    Stencil stencil = new Stencil(prefix.appendNumber(Tlv.GENERIC, runs++), load.payload);
    Histogram micros = new Histogram(2);
    long sent = 0;
    long lost = 0;
    long produced = 0;
    long heard = System.nanoTime();
    long end = heard + length.toNanos();
    for (long now = heard; now < end; now = System.nanoTime()) {
      for (; sent - micros.getTotalCount() - lost < load.window; sent++) {
        long number = load.names == 0 ? sent : sent % load.names;
        sentAt[(int) (number % RING)] = now;
        consumer.send(stencil.interest(number, nonce++), router);
      }
      selector.select(key -> {}, 20);
      for (SocketAddress from; (from = producer.receive(in.clear())) != null; ) {
        long number = stencil.numberIn(in.flip(), Tlv.INTEREST);
        if (number >= 0) {
          producer.send(stencil.data(number), from);
          produced++;
        }
      }
      while (consumer.receive(in.clear()) != null) {
        long number = stencil.numberIn(in.flip(), Tlv.DATA);
        if (number >= 0) {
          heard = System.nanoTime();
          micros.recordValue((heard - sentAt[(int) (number % RING)]) / 1000);
        }
      }
      if (now - heard > LOST_AFTER_NANOS) {
        lost = sent - micros.getTotalCount();
        heard = now;
      }
    }
    long done = micros.getTotalCount();
    return new Result(
        Words.of(load),
        Math.round(done * 1e9 / length.toNanos()),
        Math.max(0, Math.round(1000 - 1000.0 * produced / Math.max(1, done)) / 1000.0),
        micros.getValueAtPercentile(50),
        micros.getValueAtPercentile(99),
        lost);
  }

  private DatagramChannel open() throws IOException {
    DatagramChannel channel = DatagramChannel.open(StandardProtocolFamily.INET);
    channel.setOption(StandardSocketOptions.SO_RCVBUF, 1 << 20);
    channel.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
    channel.configureBlocking(false).register(selector, SelectionKey.OP_READ);
    return channel;
  }

  @Override
  public void close() throws IOException {
    consumer.close();
    producer.close();
    selector.close();
  }
}
