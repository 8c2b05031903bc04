package cairn.forwarder.core.store.disk;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Map;

/**
 * What the disk tier needs from its host: a folder of files, threads that may block on them, and
 * the uptime. Methods that throw {@link IOException} block, so call them only from submitted work.
 */
public interface Device {
  /** The name to show in the log and the status. */
  String name();

  /** Runs work that only reads. It may run in parallel with any other work. */
  void submitRead(Runnable work);

  /** Runs work on the single writer thread, in the order of submission. */
  void submitInOrder(Runnable work);

  /** The length of each file, by name. */
  Map<String, Long> list() throws IOException;

  /** Makes an empty file, which must be new. */
  void create(String file) throws IOException;

  /** Fills the buffer, or as much of it as the file has. */
  void read(String file, long position, ByteBuffer into) throws IOException;

  void write(String file, long position, byte[] bytes, int length) throws IOException;

  /** Returns once what was written to the file would outlive a power cut. */
  void force(String file) throws IOException;

  /** Removes the file, if it is there. */
  void delete(String file) throws IOException;

  /** Like {@link #force}, but for the creation and deletion of files. */
  void forceFolder() throws IOException;

  /**
   * The bytes that can still be written, or {@link Long#MAX_VALUE} if that is not known. It may
   * block.
   */
  long freeBytes();

  /** A number that changes whenever {@link #uptimeMillis} starts again. */
  long boot();

  /** The time since the host booted. It is positive, cannot be set, and runs on between routers. */
  long uptimeMillis();

  /** Releases the folder. No work may be submitted afterwards. */
  void close();
}
