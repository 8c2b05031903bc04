package cairn.tools.lab;

import cairn.forwarder.util.input.FailureException;
import cairn.forwarder.util.time.VirtualScheduler;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.nio.channels.SelectionKey;
import java.nio.channels.Selector;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.Consumer;

/**
 * An engine that gives each router a UDP socket on loopback. The clock follows real time multiplied
 * by the speed, in small steps. On a busy machine it falls behind instead of jumping, so no router
 * takes a neighbour for dead.
 */
final class UdpEngine implements Engine {
  private static final long STEP_NANOS = 50_000;
  private static final long LOSS_TIMEOUT_NANOS = TimeUnit.SECONDS.toNanos(5);
  private static final int RECEIVE_BUFFER = 4 << 20;

  /** This many full-sized datagrams fit in Linux's default socket buffer. */
  private static final int MAX_IN_FLIGHT = 8;

  private record Socket(
      DatagramChannel channel,
      SocketAddress address,
      Map<SocketAddress, Consumer<byte[]>> receivers) {}

  private record Datagram(Socket from, Socket to, ByteBuffer bytes) {}

  private final VirtualScheduler clock;
  private final List<Socket> sockets = new ArrayList<>();
  private final Queue<Datagram> waiting = new ArrayDeque<>();
  private final ByteBuffer buffer = ByteBuffer.allocateDirect(1 << 16);
  private final Selector selector;
  private final double speed;
  private long started = -1;
  private long lastTraffic;
  private int inFlight;

  UdpEngine(VirtualScheduler clock, int routers, double speed) {
    this.clock = clock;
    this.speed = speed;
    try {
      selector = Selector.open();
    } catch (IOException e) {
      throw failure(e);
    }
    try {
      for (int i = 0; i < routers; i++) {
        DatagramChannel channel =
            DatagramChannel.open()
                .setOption(StandardSocketOptions.SO_RCVBUF, RECEIVE_BUFFER)
                .bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0));
        sockets.add(new Socket(channel, channel.getLocalAddress(), new HashMap<>()));
        channel.configureBlocking(false).register(selector, SelectionKey.OP_READ, sockets.get(i));
      }
    } catch (IOException e) {
      close();
      throw failure(e);
    }
  }

  @Override
  public VirtualScheduler clock() {
    return clock;
  }

  @Override
  public Consumer<byte[]> connect(int from, int to, Consumer<byte[]> receiver) {
    sockets.get(to).receivers.put(sockets.get(from).address, receiver);
    return bytes ->
        waiting.add(new Datagram(sockets.get(from), sockets.get(to), ByteBuffer.wrap(bytes)));
  }

  @Override
  public boolean isIdle() {
    return inFlight == 0 && waiting.isEmpty();
  }

  @Override
  public void step() {
    stepTowards(Long.MAX_VALUE);
  }

  @Override
  public void runUntil(long time) {
    clock.runUntil(clock.now());
    while (clock.now() < time) {
      stepTowards(time);
    }
  }

  private void stepTowards(long limit) {
    boolean wasIdle = isIdle();
    if (!wasIdle) {
      exchange();
    }
    clock.runUntil(clock.now());
    started = started < 0 ? System.nanoTime() : started;
    long ahead = (long) ((System.nanoTime() - started) * speed) - clock.now();
    if (ahead < STEP_NANOS && wasIdle && isIdle()) {
      LockSupport.parkNanos(STEP_NANOS);
    }
    clock.runUntil(Math.min(limit, clock.now() + Math.max(0, Math.min(ahead, STEP_NANOS))));
  }

  private void exchange() {
    try {
      do {
        send();
      } while (selector.selectNow(key -> receive((Socket) key.attachment())) > 0
          && !waiting.isEmpty());
      if (inFlight > 0 && System.nanoTime() - lastTraffic > LOSS_TIMEOUT_NANOS) {
        // The kernel dropped them, which the results show as unanswered requests.
        inFlight = 0;
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private void send() throws IOException {
    for (; inFlight < MAX_IN_FLIGHT && !waiting.isEmpty(); inFlight++) {
      Datagram next = waiting.element();
      if (next.from.channel.send(next.bytes, next.to.address) == 0) {
        return;
      }
      waiting.remove();
      lastTraffic = System.nanoTime();
    }
  }

  /** Takes one datagram; the selector reports the socket again if it has more. */
  private void receive(Socket socket) {
    try {
      Consumer<byte[]> receiver = socket.receivers.get(socket.channel.receive(buffer.clear()));
      if (receiver != null) {
        inFlight = Math.max(0, inFlight - 1);
        byte[] bytes = new byte[buffer.flip().remaining()];
        buffer.get(bytes);
        receiver.accept(bytes);
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }

  private static FailureException failure(IOException cause) {
    return new FailureException(
        "the udp engine's sockets failed: "
            + cause.getMessage()
            + "; it needs one for each router, so check 'ulimit -n' or lower --jobs",
        cause);
  }

  @Override
  public void close() {
    try {
      selector.close();
      for (Socket socket : sockets) {
        socket.channel.close();
      }
    } catch (IOException e) {
      throw failure(e);
    }
  }
}
