package cairn.forwarder.daemon.transport.linux;

import com.google.common.collect.ImmutableMap;
import com.sun.jna.Native;
import com.sun.jna.Pointer;
import java.lang.ref.Reference;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * The calls of 64-bit Linux that neither Java nor Netty offers. JNA binds them as this class is
 * loaded, which takes a tenth of a second and throws a {@link LinkageError} where it cannot be
 * done.
 */
public final class LinuxCalls {
  /** {@code sched_setattr} by architecture; {@code sched_getattr} is the next. */
  private static final ImmutableMap<String, Integer> SCHED_SETATTR =
      ImmutableMap.of("amd64", 314, "aarch64", 274);

  // The layout of a sched_attr.
  private static final int ATTRIBUTES_SIZE = 48;
  private static final int POLICY_AT = 4;
  private static final int FLAGS_AT = 8;
  private static final int NICE_AT = 16;
  private static final int RUNTIME_AT = 24;

  private static final int SCHED_OTHER = 0;
  private static final int RESET_ON_FORK = 1;
  private static final long SHORTEST_SLICE_NANOS = 100_000;

  static {
    if (Native.POINTER_SIZE != Long.BYTES) {
      throw new UnsatisfiedLinkError("the calls' structures are laid out for 64 bits");
    }
    Native.register(LinuxCalls.class, "c");
  }

  private LinuxCalls() {}

  static native int recvmmsg(int socket, long messages, int count, int flags, long timeout);

  private static native long syscall(long number, long first, long second, long third, long fourth);

  /** The errno of this thread's last call. */
  static int lastError() {
    return Native.getLastError();
  }

  /** Memory for structures, which stays in place as long as the buffer is reachable. */
  static ByteBuffer allocate(int size) {
    return ByteBuffer.allocateDirect(size).order(ByteOrder.nativeOrder());
  }

  static long addressOf(ByteBuffer direct) {
    return Pointer.nativeValue(Native.getDirectBufferPointer(direct));
  }

  /**
   * Gives a thread of this process short time slices, and adds to its nice value. From Linux 6.12,
   * a thread with short slices interrupts a busy one when it wakes, and is itself soon interrupted.
   *
   * @param thread the thread's id in Linux, or 0 for the calling thread
   */
  static void reschedule(int thread, int addedNice) {
    Integer set = SCHED_SETATTR.get(System.getProperty("os.arch"));
    ByteBuffer attributes = allocate(ATTRIBUTES_SIZE);
    try {
      if (set != null
          && syscall(set + 1L, thread, addressOf(attributes), ATTRIBUTES_SIZE, 0) == 0
          && attributes.getInt(POLICY_AT) == SCHED_OTHER) {
        attributes
            .putLong(FLAGS_AT, RESET_ON_FORK)
            .putInt(NICE_AT, attributes.getInt(NICE_AT) + addedNice)
            .putLong(RUNTIME_AT, SHORTEST_SLICE_NANOS);
        syscall(set, thread, addressOf(attributes), 0, 0);
      }
    } finally {
      Reference.reachabilityFence(attributes);
    }
  }
}
