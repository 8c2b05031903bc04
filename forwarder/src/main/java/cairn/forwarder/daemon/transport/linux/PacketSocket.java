package cairn.forwarder.daemon.transport.linux;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.jna.LastErrorException;
import com.sun.jna.Library;
import com.sun.jna.Native;
import com.sun.jna.NativeLong;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * Linux's raw socket for NDN's EtherType on one interface. Java has none, so this goes through JNA,
 * whose native library is loaded with this class.
 */
public final class PacketSocket {
  public static final int ADDRESS_SIZE = 6;
  public static final short ETHER_TYPE = (short) 0x8624;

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
  private static final int SIOCGIFMTU = 0x8921;
  private static final int SIOCGIFHWADDR = 0x8927;
  private static final int SIOCGIFINDEX = 0x8933;
  private static final int EPERM = 1;
  private static final int EAGAIN = 11;

  /** An {@code ifreq} is an interface's name, and then what is asked about it. */
  private static final int NAME_SIZE = 16;

  private static final int IFREQ_SIZE = 40;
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

    NativeLong recv(int socket, ByteBuffer frame, NativeLong length, int flags);

    int close(int socket);
  }

  public final byte[] address;
  public final int mtu;

  private final LibC libc = Native.load("c", LibC.class);
  private final int index;
  private final int descriptor;

  public PacketSocket(String device) throws IOException {
    int opened = -1;
    try {
      // The protocol is set only by bind, so that no frame of another interface arrives before
      // it.
      opened = libc.socket(AF_PACKET, SOCK_RAW_CLOEXEC, 0);
      descriptor = opened;
      index = ask(device, SIOCGIFINDEX).getInt(NAME_SIZE);
      mtu = ask(device, SIOCGIFMTU).getInt(NAME_SIZE);
      address = new byte[ADDRESS_SIZE];
      ask(device, SIOCGIFHWADDR).get(NAME_SIZE + Short.BYTES, address);
      set(SOL_SOCKET, SO_RCVBUF, struct(Integer.BYTES).putInt(RECEIVE_BUFFER));
      set(
          SOL_SOCKET,
          SO_RCVTIMEO,
          struct(2 * Long.BYTES).putLong(0).putLong(RECEIVE_TIMEOUT_MICROS));
      ByteBuffer local = struct(20).putShort((short) AF_PACKET).putInt(4, index);
      local.order(ByteOrder.BIG_ENDIAN).putShort(ETHER_TYPE);
      libc.bind(descriptor, local.clear(), local.capacity());
    } catch (LastErrorException e) {
      libc.close(opened);
      throw new IOException(
          e.getErrorCode() == EPERM ? "Ethernet needs root, or CAP_NET_RAW" : reasonOf(e), e);
    }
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

  /** Waits a moment for a frame, and returns its length; negative if none came. */
  public int receive(ByteBuffer direct) {
    return libc.recv(descriptor, direct.clear(), new NativeLong(direct.capacity()), 0).intValue();
  }

  public long unsentBytes() {
    ByteBuffer answer = struct(Integer.BYTES);
    libc.ioctl(descriptor, new NativeLong(SIOCOUTQ), answer.clear());
    return answer.getInt();
  }

  public void close() {
    libc.close(descriptor);
  }

  private ByteBuffer ask(String device, int request) {
    byte[] name = device.getBytes(UTF_8);
    ByteBuffer ifreq = struct(IFREQ_SIZE).put(name, 0, name.length < NAME_SIZE ? name.length : 0);
    libc.ioctl(descriptor, new NativeLong(request), ifreq.clear());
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
