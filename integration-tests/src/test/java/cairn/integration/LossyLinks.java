package cairn.integration;

import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;

/**
 * Stands between routers on loopback and loses a share of their datagrams. Each router has a
 * stand-in address here, which is the one to give in the network file.
 */
final class LossyLinks implements AutoCloseable {
  private final Selector selector = Selector.open();
  private final Map<SocketAddress, DatagramChannel> standIns = new HashMap<>();
  private final AtomicLong lost = new AtomicLong();
  private final Thread thread;
  private volatile boolean closed;

  LossyLinks(List<RouterProcess> routers, double loss) throws IOException {
    for (RouterProcess router : routers) {
      DatagramChannel standIn =
          DatagramChannel.open()
              .setOption(StandardSocketOptions.SO_RCVBUF, 4 << 20)
              .bind(loopback(Host.freePort()));
      standIn
          .configureBlocking(false)
          .register(selector, SelectionKey.OP_READ, loopback(router.port()));
      standIns.put(loopback(router.port()), standIn);
    }
    thread = new Thread(() -> relay(loss));
    thread.start();
  }

  String addressOf(RouterProcess router) {
    return "127.0.0.1:" + standIns.get(loopback(router.port())).socket().getLocalPort();
  }

  long lost() {
    return lost.get();
  }

  private void relay(double loss) {
    SplittableRandom random = new SplittableRandom(1);
    ByteBuffer datagram = ByteBuffer.allocateDirect(1 << 16);
    try {
      while (!closed) {
        selector.select(100);
        for (SelectionKey key : selector.selectedKeys()) {
          DatagramChannel sender =
              standIns.get(((DatagramChannel) key.channel()).receive(datagram.clear()));
          if (random.nextDouble() < loss) {
            lost.incrementAndGet();
          } else if (sender != null) {
            sender.send(datagram.flip(), (SocketAddress) key.attachment());
          }
        }
        selector.selectedKeys().clear();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static InetSocketAddress loopback(int port) {
    return new InetSocketAddress("127.0.0.1", port);
  }

  @Override
  public void close() throws IOException {
    closed = true;
    Uninterruptibles.joinUninterruptibly(thread);
    selector.close();
    for (DatagramChannel standIn : standIns.values()) {
      standIn.close();
    }
  }
}
