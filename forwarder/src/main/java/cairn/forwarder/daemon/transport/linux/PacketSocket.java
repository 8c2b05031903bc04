package cairn.forwarder.daemon.transport.linux;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.LastErrorException;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * Linux's raw socket for NDN's EtherType on one interface. Java has none, so this goes through JNA,
 * whose native library is loaded with this class.
 */
public final class PacketSocket {
  public static final int ADDRESS_SIZE = 6;
  public static final short ETHER_TYPE = (short) 0x8624;

  private static final int AF_UNIX = 1;
  private static final int SOCK_DGRAM_CLOEXEC = 2 | 0x80000;
  private static final int AF_PACKET = 17;
  private static final int SOCK_RAW_CLOEXEC = 3 | 0x80000;
  private static final int SOL_SOCKET = 1;
  private static final int SOL_PACKET = 263;
  private static final int SO_RCVBUF = 8;
  private static final int SO_RCVTIMEO = 20;
  private static final int ADD_MEMBERSHIP = 1;
  private static final int DROP_MEMBERSHIP = 2;
  private static final int MSG_DONTWAIT = 0x40;
  private static final int SIOCOUTQ = 0x5411;
  private static final int SIOCGIFFLAGS = 0x8913;
  private static final int SIOCGIFMTU = 0x8921;
  private static final int SIOCGIFHWADDR = 0x8927;
  private static final int SIOCGIFINDEX = 0x8933;
  private static final int IFF_UP = 1;
  private static final int ARPHRD_ETHER = 1;
  private static final int PACKET_OTHERHOST = 3;
  private static final int EPERM = 1;
  private static final int EAGAIN = 11;

  /** An {@code ifreq} is an interface's name, and then what is asked about it. */
  private static final int NAME_SIZE = 16;

  private static final int IFREQ_SIZE = 40;

  // The size of a sockaddr_ll, and where it has the interface's index and the kind of frame.
  private static final int SOCKADDR_SIZE = 20;
  private static final int SOCKADDR_INDEX = 4;
  private static final int SOCKADDR_PACKET_TYPE = 10;

  private static final int RECEIVE_BUFFER = 4 << 20;
  private static final int RECEIVE_TIMEOUT_MICROS = 200_000;

  /** The calls of the C library that are used. */
  interface LibC extends Library {
    int socket(int domain, int type, int protocol) throws LastErrorException;

    int bind(int socket, ByteBuffer address, int length) throws LastErrorException;

    int setsockopt(int socket, int level, int option, ByteBuffer value, int length)
        throws LastErrorException;

    int ioctl(int socket, NativeLong request, ByteBuffer argument) throws LastErrorException;

    NativeLong send(int socket, byte[] frame, NativeLong length, int flags)
        throws LastErrorException;

    NativeLong recvfrom(
        int socket,
        ByteBuffer frame,
        NativeLong length,
        int flags,
        ByteBuffer from,
        int[] fromLength);

    int getsockname(int socket, ByteBuffer address, int[] length) throws LastErrorException;

    int close(int socket);
  }

  private final LibC libc = Native.load("c", LibC.class);
  private final ByteBuffer sender =
      ByteBuffer.allocateDirect(SOCKADDR_SIZE).order(ByteOrder.nativeOrder());
  private final String device;
  private final int descriptor;
  private final byte[] address = new byte[ADDRESS_SIZE];
  private int mtu;
  private volatile int index;

  public PacketSocket(String device) throws IOException {
    this.device = device;
    int opened = -1;
    try {
      // The protocol is set only by bind, so that no frame of another interface arrives before
      // it.
      opened = libc.socket(AF_PACKET, SOCK_RAW_CLOEXEC, 0);
      descriptor = opened;
      set(SOL_SOCKET, SO_RCVBUF, struct(Integer.BYTES).putInt(RECEIVE_BUFFER));
      set(
          SOL_SOCKET,
          SO_RCVTIMEO,
          struct(2 * Long.BYTES).putLong(0).putLong(RECEIVE_TIMEOUT_MICROS));
      bind();
    } catch (LastErrorException e) {
      libc.close(opened);
      throw new IOException(
          e.getErrorCode() == EPERM ? "Ethernet needs root, or CAP_NET_RAW" : reasonOf(e), e);
    }
  }

  /**
   * Lists the Ethernet interfaces that are up. Java's own list leaves out those that have no IP
   * address. This needs no privilege.
   */
  public static List<String> interfaces() throws IOException {
    List<String> lines = Files.readAllLines(Path.of("/proc/net/dev"));
    LibC libc = Native.load("c", LibC.class);
    int socket = libc.socket(AF_UNIX, SOCK_DGRAM_CLOEXEC, 0);
    try {
      return lines.stream()
          .filter(line -> line.contains(":"))
          .map(line -> line.substring(0, line.indexOf(':')).strip())
          .filter(name -> isEthernetAndUp(libc, socket, name))
          .toList();
    } finally {
      libc.close(socket);
    }
  }

  private static boolean isEthernetAndUp(LibC libc, int socket, String name) {
    try {
      return ask(libc, socket, name, SIOCGIFHWADDR).getShort(NAME_SIZE) == ARPHRD_ETHER
          && (ask(libc, socket, name, SIOCGIFFLAGS).getShort(NAME_SIZE) & IFF_UP) != 0;
    } catch (LastErrorException removedMeanwhile) {
      return false;
    }
  }

  /** The interface's MAC address, which the caller must not change. */
  public byte[] address() {
    return address;
  }

  public int mtu() {
    return mtu;
  }

  /**
   * Reads the interface's address and MTU again. If it was removed and made again, this moves to
   * the new one and returns true; the groups must then be joined again.
   */
  public boolean followInterface() {
    try {
      return bind();
    } catch (LastErrorException stillAway) {
      return false;
    }
  }

  private boolean bind() {
    index = ask(libc, descriptor, device, SIOCGIFINDEX).getInt(NAME_SIZE);
    mtu = ask(libc, descriptor, device, SIOCGIFMTU).getInt(NAME_SIZE);
    ask(libc, descriptor, device, SIOCGIFHWADDR).get(NAME_SIZE + Short.BYTES, address);
    ByteBuffer bound = struct(SOCKADDR_SIZE);
    libc.getsockname(descriptor, bound, new int[] {SOCKADDR_SIZE});
    if (bound.getInt(SOCKADDR_INDEX) == index) {
      return false;
    }
    ByteBuffer local =
        struct(SOCKADDR_SIZE).putShort((short) AF_PACKET).putInt(SOCKADDR_INDEX, index);
    local.order(ByteOrder.BIG_ENDIAN).putShort(ETHER_TYPE);
    libc.bind(descriptor, local.clear(), local.capacity());
    return true;
  }

  public void setMember(byte[] group, boolean isMember) throws IOException {
    try {
      ByteBuffer request =
          struct(16).putInt(index).putShort((short) 0).putShort((short) ADDRESS_SIZE).put(group);
      set(SOL_PACKET, isMember ? ADD_MEMBERSHIP : DROP_MEMBERSHIP, request);
    } catch (LastErrorException e) {
      throw new IOException(reasonOf(e), e);
    }
  }

  /** Sends a frame, or returns false if the kernel has no room for it now. */
  public boolean send(byte[] frame) throws IOException {
    try {
      libc.send(descriptor, frame, new NativeLong(frame.length), MSG_DONTWAIT);
      return true;
    } catch (LastErrorException e) {
      if (e.getErrorCode() == EAGAIN) {
        return false;
      }
      throw new IOException(reasonOf(e), e);
    }
  }

  /**
   * Waits a moment for a frame, and returns its length. It is negative if none came, or if the
   * frame belongs to a VLAN. Linux removes the tag, and reports such a frame as meant for another
   * host or as having arrived on the VLAN's own interface.
   */
  public int receive(ByteBuffer direct) {
    NativeLong room = new NativeLong(direct.capacity());
    int length =
        libc.recvfrom(descriptor, direct.clear(), room, 0, sender, new int[] {SOCKADDR_SIZE})
            .intValue();
    boolean isOurs =
        sender.getInt(SOCKADDR_INDEX) == index
            && sender.get(SOCKADDR_PACKET_TYPE) != PACKET_OTHERHOST;
    return isOurs ? length : -1;
  }

  public long unsentBytes() {
    ByteBuffer answer = struct(Integer.BYTES);
    libc.ioctl(descriptor, new NativeLong(SIOCOUTQ), answer.clear());
    return answer.getInt();
  }

  public void close() {
    libc.close(descriptor);
  }

  private static ByteBuffer ask(LibC libc, int socket, String device, int request) {
    byte[] name = device.getBytes(UTF_8);
    ByteBuffer ifreq = struct(IFREQ_SIZE).put(name, 0, name.length < NAME_SIZE ? name.length : 0);
    libc.ioctl(socket, new NativeLong(request), ifreq.clear());
    return ifreq;
  }

  private void set(int level, int option, ByteBuffer value) {
    libc.setsockopt(descriptor, level, option, value.clear(), value.capacity());
  }

  private static ByteBuffer struct(int size) {
    return ByteBuffer.allocate(size).order(ByteOrder.nativeOrder());
  }

  private static String reasonOf(LastErrorException failure) {
    return String.valueOf(failure.getMessage()).replaceFirst("^\\[\\d+] ", "");
  }
}
