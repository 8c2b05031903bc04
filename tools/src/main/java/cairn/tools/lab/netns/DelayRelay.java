package cairn.tools.lab.netns;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.google.common.base.Splitter;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetSocketAddress;
import java.net.SocketAddress;
import java.net.StandardSocketOptions;
import java.nio.ByteBuffer;
import java.nio.channels.DatagramChannel;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;

/**
 * A process that delays and drops datagrams where the kernel lacks netem. Each argument describes
 * {@linkplain VethLink#relayArgument a link}. Each line of standard input holds a link's number and
 * its new loss rate.
 */
public final class DelayRelay {
  /** The file descriptor through which the sandbox's shell writes to this process. */
  static final int CONTROL_FD = 3;

  private static final int MAX_IN_FLIGHT = 100_000;
  private static final int RECEIVE_BUFFER = 4 << 20;

  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Delayed(long due, byte[] bytes) {}

  private interface Loop {
    void runOnce() throws IOException, InterruptedException;
  }

  private final long delayNanos;
  private volatile double loss;

  private DelayRelay(long delayNanos) {
    this.delayNanos = delayNanos;
  }

  public static void main(String[] links) throws IOException {
    Map<String, DelayRelay> relays = new HashMap<>();
    for (String link : links) {
      List<String> fields = Splitter.on(',').splitToList(link);
      DelayRelay relay = new DelayRelay(Long.parseLong(fields.get(1)));
      DatagramChannel first = open(fields.get(3));
      DatagramChannel second = open(fields.get(5));
      relay.carry(first, second, new InetSocketAddress(fields.get(4), VethLink.PORT));
      relay.carry(second, first, new InetSocketAddress(fields.get(2), VethLink.PORT));
      relays.put(fields.get(0), relay);
    }
    BufferedReader commands = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String line = commands.readLine(); line != null; line = commands.readLine()) {
      List<String> fields = Splitter.on(' ').splitToList(line);
      requireNonNull(relays.get(fields.get(0))).loss = Double.parseDouble(fields.get(1));
    }
  }

  private static DatagramChannel open(String address) throws IOException {
    return DatagramChannel.open()
        .setOption(StandardSocketOptions.SO_RCVBUF, RECEIVE_BUFFER)
        .bind(new InetSocketAddress(address, VethLink.PORT));
  }

  private void carry(DatagramChannel in, DatagramChannel out, SocketAddress destination) {
    BlockingQueue<Delayed> inFlight = new LinkedBlockingQueue<>(MAX_IN_FLIGHT);
    ByteBuffer buffer = ByteBuffer.allocate(1 << 16);
    repeat(
        () -> {
          in.receive(buffer.clear());
          if (ThreadLocalRandom.current().nextDouble() >= loss) {
            inFlight.put(
                new Delayed(
                    System.nanoTime() + delayNanos,
                    Arrays.copyOf(buffer.array(), buffer.position())));
          }
        });
    repeat(
        () -> {
          Delayed next = inFlight.take();
          while (next.due > System.nanoTime()) {
            LockSupport.parkNanos(next.due - System.nanoTime());
          }
          out.send(ByteBuffer.wrap(next.bytes), destination);
        });
  }

  private static void repeat(Loop loop) {
    Thread thread =
        new Thread(
            () -> {
              try {
                while (true) {
                  loop.runOnce();
                }
              } catch (IOException | InterruptedException e) {
                throw new IllegalStateException("the relay has stopped", e);
              }
            });
    thread.setDaemon(true);
    thread.start();
  }
}
