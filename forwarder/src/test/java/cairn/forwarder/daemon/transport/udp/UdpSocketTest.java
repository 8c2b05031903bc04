package cairn.forwarder.daemon.transport.udp;

import static java.util.concurrent.TimeUnit.SECONDS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.mockito.ArgumentMatchers.any;
import static org.mockito.Mockito.doAnswer;
import static org.mockito.Mockito.mock;
import static org.mockito.Mockito.when;

import cairn.forwarder.core.face.FaceTable;
import cairn.forwarder.core.link.Frame;
import cairn.forwarder.daemon.transport.EventLoop;
import cairn.forwarder.daemon.transport.Platform;
import cairn.forwarder.daemon.transport.RunBuffers;
import cairn.forwarder.daemon.transport.SocketContext;
import cairn.forwarder.daemon.transport.linux.LinuxSockets;
import cairn.forwarder.util.accounting.Counters;
import cairn.forwarder.util.accounting.Limits;
import io.netty.buffer.ByteBuf;
import io.netty.channel.epoll.EpollDatagramChannel;
import io.netty.channel.socket.DatagramPacket;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

/** Sockets of one loop that are connected to each other over loopback. */
@Timeout(60)
class UdpSocketTest {
  private final EventLoop loop = new EventLoop();
  private final Counters counters = new Counters(loop);
  private final Limits limits = new Limits();
  private final SocketContext shared =
      new SocketContext(
          loop, new FaceTable(loop, counters, limits), counters, limits, face -> false);
  private final BlockingQueue<Integer> sizesHeard = new LinkedBlockingQueue<>();

  private UdpSocket far;

  @AfterEach
  void close() {
    loop.close();
  }

  /** One end of a new pair. */
  private UdpSocket connected() {
    return loop.call(
        () -> {
          UdpSocket near = open();
          far = open();
          assertThat(near.channel().connect(far.channel().localAddress()).isSuccess()).isTrue();
          assertThat(far.channel().connect(near.channel().localAddress()).isSuccess()).isTrue();
          return near;
        });
  }

  private UdpSocket open() {
    InetAddress loopback = InetAddress.getLoopbackAddress();
    UdpSocket socket =
        new UdpSocket(
            shared,
            loopback,
            new UdpSocket.Owner() {
              @Override
              public void receive(DatagramPacket datagram, byte[] frame) {
                sizesHeard.add(frame.length);
              }

              @Override
              public void receiveFromPeer(byte[] frame) {
                sizesHeard.add(frame.length);
              }

              @Override
              public void onRoom() {}
            });
    try {
      socket.bind(new InetSocketAddress(loopback, 0));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return socket;
  }

  private static void write(UdpSocket socket, List<Integer> sizes) {
    InetSocketAddress peer = socket.channel().remoteAddress();
    for (int size : sizes) {
      Frame frame = mock(Frame.class);
      when(frame.size()).thenReturn(size);
      doAnswer(call -> call.<ByteBuf>getArgument(0).writeZero(size)).when(frame).writeTo(any());
      socket.writer.add(frame, peer);
    }
  }

  private void awaitOwnReader() {
    while (Platform.EPOLL && loop.call(() -> loop.datagrams() == null)) {
      Thread.yield();
    }
  }

  private List<@Nullable Integer> hear(int count) throws InterruptedException {
    List<@Nullable Integer> sizes = new ArrayList<>();
    while (sizes.size() < count && !sizes.contains(null)) {
      sizes.add(sizesHeard.poll(10, SECONDS));
    }
    return sizes;
  }

  @Test
  void datagramsKeepTheirSizesAndOrderHoweverTheyAreJoined() throws InterruptedException {
    UdpSocket socket = connected();
    List<Integer> sizes = new ArrayList<>(List.of(100, 100, 40, 1200, 8800, 1200, 1200, 7, 300));
    sizes.addAll(Collections.nCopies(70, 50));
    // Netty reads at first, and the router's own reader once it is loaded.
    for (List<Integer> batch :
        List.of(List.of(10), sizes, List.of(900), sizes, List.of(90, 1300))) {
      loop.run(() -> write(socket, batch));
      assertThat(hear(batch.size())).isEqualTo(batch);
      awaitOwnReader();
    }
  }

  @Test
  @EnabledOnOs(OS.LINUX)
  void aRunThatArrivesWholeIsCutIntoItsDatagrams() throws InterruptedException {
    UdpSocket socket = connected();
    awaitOwnReader();
    loop.run(() -> write(socket, List.of(10)));
    assertThat(hear(1)).containsExactly(10);
    List<Integer> run = List.of(500, 500, 500, 20);

    loop.run(
        () -> {
          LinuxSockets.receiveRuns((EpollDatagramChannel) far.channel());
          write(socket, run);
        });

    assertThat(hear(run.size())).isEqualTo(run);
  }

  @Test
  void aBatchMayWriteToMoreSocketsThanThereAreBuffers() throws InterruptedException {
    List<UdpSocket> sockets =
        Stream.generate(this::connected).limit(RunBuffers.MAX_BUFFERS + 6).toList();
    loop.run(
        () -> {
          sockets.forEach(socket -> write(socket, List.of(30)));
          sockets.forEach(socket -> write(socket, List.of(30)));
        });
    assertThat(hear(2 * sockets.size())).containsOnly(30);
  }
}
