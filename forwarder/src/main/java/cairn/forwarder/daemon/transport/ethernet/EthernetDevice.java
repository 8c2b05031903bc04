package cairn.forwarder.daemon.transport.ethernet;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.core.face.FaceSpec;
import cairn.forwarder.core.face.Persistency;
import cairn.forwarder.core.face.Transport;
import cairn.forwarder.core.link.Frame;
import cairn.forwarder.daemon.transport.FaceUri;
import cairn.forwarder.daemon.transport.Listener;
import cairn.forwarder.daemon.transport.MacAddresses;
import cairn.forwarder.daemon.transport.OnDemandFaceLimit;
import cairn.forwarder.daemon.transport.SocketContext;
import cairn.forwarder.daemon.transport.TlvFramer;
import cairn.forwarder.daemon.transport.linux.DatagramAllocator;
import cairn.forwarder.daemon.transport.linux.PacketSocket;
import cairn.forwarder.packet.MalformedPacketException;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvReader;
import cairn.forwarder.util.accounting.Counter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The Ethernet faces of one interface, which share one raw socket. Netty cannot poll that socket,
 * so a thread of its own reads it and hands the frames to the router's thread.
 */
final class EthernetDevice {
  private static final int HEADER_SIZE = 2 * PacketSocket.ADDRESS_SIZE + Short.BYTES;
  private static final int MIN_PAYLOAD = 46;
  private static final long RETRY_NANOS = TimeUnit.MILLISECONDS.toNanos(1);
  private static final long WATCH_NANOS = TimeUnit.SECONDS.toNanos(1);

  /**
   * How many frames may wait for the router's thread. The rest wait in the kernel, as they do for
   * UDP.
   */
  private static final int MAX_HANDED_OVER = DatagramAllocator.MAX_SLOTS;

  private final SocketContext shared;
  private final String name;
  private final PacketSocket socket;
  private final Runnable onClose;
  private final Map<Long, Peer> peers = new HashMap<>();

  /**
   * The frames that the kernel had no room for. They are at most one packet's fragments, since the
   * faces then queue.
   */
  private final ArrayDeque<byte[]> unsent = new ArrayDeque<>();

  private @Nullable OnDemandFaceLimit faceLimit;
  private long inKernel;
  private long sampleAt;
  private volatile boolean isClosed;

  /** It closes by itself, and runs {@code onClose}, once it has no face and does not listen. */
  EthernetDevice(SocketContext shared, String name, Runnable onClose) throws IOException {
    this.shared = shared;
    this.name = name;
    this.onClose = onClose;
    try {
      socket = new PacketSocket(name);
    } catch (LinkageError e) {
      throw new IOException("Ethernet needs Linux, and JNA's native library: " + e.getMessage(), e);
    }
    Thread reader = new Thread(this::read, "cairn-ethernet");
    reader.setDaemon(true);
    reader.start();
    shared.loop.schedule(WATCH_NANOS, this::watchInterface);
  }

  /** Makes a face for each new peer that sends to this host. */
  Listener listen(OnDemandFaceLimit limit) {
    faceLimit = limit;
    return () -> {
      faceLimit = null;
      closeIfUnused();
    };
  }

  @Nullable Face faceOf(byte[] address) {
    Peer peer = peers.get(keyOf(address));
    return peer == null ? null : peer.face;
  }

  Face addFace(byte[] address, Persistency persistency) throws IOException {
    boolean isGroup = MacAddresses.isGroup(address);
    if (isGroup) {
      try {
        socket.setMember(address, true);
      } catch (IOException e) {
        closeIfUnused();
        throw e;
      }
    }
    FaceSpec spec =
        new FaceSpec(
            FaceUri.ethernet(MacAddresses.format(address)).toString(),
            FaceUri.device(name).toString(),
            false,
            isGroup,
            Math.min(socket.mtu(), Tlv.MAX_PACKET_SIZE));
    Peer peer = new Peer(address);
    peers.put(keyOf(address), peer);
    return shared.addFace(spec, persistency, peer);
  }

  private void read() {
    ByteBuffer buffer = ByteBuffer.allocateDirect(HEADER_SIZE + DatagramAllocator.SLOT_SIZE);
    Semaphore room = new Semaphore(MAX_HANDED_OVER);
    while (!isClosed) {
      int length = socket.receive(buffer);
      if (length > HEADER_SIZE) {
        byte[] frame = new byte[length];
        buffer.get(frame);
        room.acquireUninterruptibly();
        shared.loop.execute(
            () -> {
              room.release();
              receive(frame);
            });
      }
    }
    socket.close();
  }

  private void receive(byte[] frame) {
    int size = PacketSocket.ADDRESS_SIZE;
    byte[] source = Arrays.copyOfRange(frame, size, 2 * size);
    boolean isForGroup = MacAddresses.isGroup(frame);
    if (isClosed
        || MacAddresses.isGroup(source)
        || !(isForGroup || Arrays.equals(frame, 0, size, socket.address(), 0, size))) {
      return;
    }
    Face face = faceOf(isForGroup ? frame : source);
    OnDemandFaceLimit limit = faceLimit;
    if (face == null
        && !isForGroup
        && TlvFramer.isPacketType(frame[HEADER_SIZE])
        && limit != null
        && limit.makeRoom()) {
      try {
        face = addFace(source, Persistency.ON_DEMAND);
        limit.add(face);
      } catch (IOException e) {
        throw new UncheckedIOException("only joining a group can fail", e);
      }
    }
    if (face != null) {
      face.receive(withoutPadding(frame), keyOf(source));
    }
  }

  /** Strips the Ethernet header, and whatever a sender or switch has added after the packet. */
  private static byte[] withoutPadding(byte[] frame) {
    int end = frame.length;
    try {
      TlvReader reader = new TlvReader(frame, HEADER_SIZE, end);
      end = reader.next() ? reader.end() : end;
    } catch (MalformedPacketException e) {
      // The face gets the whole frame, and counts it as malformed.
    }
    return Arrays.copyOfRange(frame, HEADER_SIZE, end);
  }

  /** Keeps the faces working when the interface is made again, or gets another address. */
  void followInterface() {
    if (socket.followInterface()) {
      for (Peer peer : peers.values()) {
        peer.setMember(true);
      }
    }
  }

  private void watchInterface() {
    if (!isClosed) {
      followInterface();
      shared.loop.schedule(WATCH_NANOS, this::watchInterface);
    }
  }

  private void flush() {
    try {
      while (!unsent.isEmpty() && !isClosed && socket.send(unsent.element())) {
        unsent.remove();
      }
    } catch (IOException e) {
      unsent.clear();
      shared.counters.warn(
          Counter.SEND_FAILED, () -> "could not send on " + name + ": " + e.getMessage());
    }
    if (!unsent.isEmpty() && !isClosed) {
      shared.loop.schedule(RETRY_NANOS, this::retry);
    }
  }

  private void retry() {
    flush();
    List.copyOf(peers.values()).forEach(peer -> requireNonNull(peer.face).resume());
  }

  private void closeIfUnused() {
    if (peers.isEmpty() && faceLimit == null && !isClosed) {
      isClosed = true;
      onClose.run();
    }
  }

  private static long keyOf(byte[] bytes) {
    return ByteBuffer.allocate(Long.BYTES).put(bytes, 0, PacketSocket.ADDRESS_SIZE).getLong(0);
  }

  private final class Peer implements Transport {
    private final byte[] address;
    private @Nullable Face face;

    Peer(byte[] address) {
      this.address = address;
    }

    @Override
    public void attach(Face served) {
      face = served;
    }

    @Override
    public void send(Frame frame) {
      ByteBuffer whole = ByteBuffer.allocate(HEADER_SIZE + Math.max(frame.size(), MIN_PAYLOAD));
      whole
          .put(address)
          .put(socket.address())
          .putShort(PacketSocket.ETHER_TYPE)
          .put(frame.toBytes());
      unsent.add(whole.array());
      if (unsent.size() == 1) {
        flush();
      }
    }

    @Override
    public boolean isFull() {
      return !unsent.isEmpty();
    }

    @Override
    public long queuedBytes() {
      if (shared.loop.now() >= sampleAt) {
        sampleAt = shared.loop.now() + RETRY_NANOS;
        inKernel = socket.unsentBytes();
      }
      return inKernel;
    }

    @Override
    public void close() {
      peers.remove(keyOf(address));
      setMember(false);
      closeIfUnused();
    }

    void setMember(boolean isMember) {
      try {
        if (MacAddresses.isGroup(address)) {
          socket.setMember(address, isMember);
        }
      } catch (IOException e) {
        shared.counters.warn(
            Counter.SEND_FAILED,
            () -> "could not join or leave a group on " + name + ": " + e.getMessage());
      }
    }
  }
}
