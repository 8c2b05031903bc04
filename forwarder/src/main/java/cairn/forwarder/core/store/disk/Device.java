package cairn.forwarder.core.store.disk;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.Map;

/**
 * A folder of files, the threads that may wait for it, and its host's uptime. Whatever throws
 * {@link IOException} blocks, and belongs in submitted work.
 */
public interface Device {
  /** What the log and the status call it. */
  String name();

  /** Runs work that only reads, beside any other. */
  void submitRead(Runnable work);

  /** Runs work after all that was submitted this way before it. */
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

  /** As {@link #force}, for the making and the removal of files. */
  void forceFolder() throws IOException;

  /**
   * The bytes that can still be written, or {@link Long#MAX_VALUE} if that is not known. It may
   * block.
   */
  long freeBytes();

  /** A number that changes whenever {@link #uptimeMillis} starts again. */
  long boot();

  /** A clock above zero that nobody can set, and that runs on between routers. */
  long uptimeMillis();

  /** Gives the folder up. No work may follow. */
  void close();
}
