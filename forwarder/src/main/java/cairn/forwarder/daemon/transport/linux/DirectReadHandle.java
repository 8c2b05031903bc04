package cairn.forwarder.daemon.transport.linux;

import io.netty.channel.IoEvent;
import io.netty.channel.IoRegistration;
import io.netty.channel.epoll.EpollIoEvent;
import io.netty.channel.epoll.EpollIoHandle;
import io.netty.channel.epoll.EpollIoOps;
import io.netty.channel.unix.FileDescriptor;
import java.util.function.BooleanSupplier;

/**
 * Wraps a channel's epoll handle, so that the router can read the socket itself instead of through
 * Netty's pipeline.
 *
 * @param read reads the socket and returns true, or returns false to let Netty read it
 */
@SuppressWarnings("try") // Netty's interface lets close throw anything.
public record DirectReadHandle(EpollIoHandle channel, BooleanSupplier read)
    implements EpollIoHandle {
  private static final EpollIoEvent WRITABLE = () -> EpollIoOps.EPOLLOUT;

  @Override
  public void handle(IoRegistration registration, IoEvent event) {
    EpollIoOps ready = ((EpollIoEvent) event).ops();
    boolean isReadable = ready.contains(EpollIoOps.EPOLLIN) || ready.contains(EpollIoOps.EPOLLERR);
    if (!isReadable || !read.getAsBoolean()) {
      channel.handle(registration, event);
    } else if (ready.contains(EpollIoOps.EPOLLOUT) && registration.isValid()) {
      channel.handle(registration, WRITABLE);
    }
  }

  @Override
  public FileDescriptor fd() {
    return channel.fd();
  }

  @Override
  public void registered() {
    channel.registered();
  }

  @Override
  public void unregistered() {
    channel.unregistered();
  }

  @Override
  public void close() throws Exception {
    channel.close();
  }
}
