package cairn.forwarder.daemon.transport.linux;

import io.netty.channel.IoEvent;
import io.netty.channel.IoRegistration;
import io.netty.channel.epoll.EpollIoEvent;
import io.netty.channel.epoll.EpollIoHandle;
import io.netty.channel.epoll.EpollIoOps;
import io.netty.channel.unix.FileDescriptor;
import java.util.function.BooleanSupplier;

/**
 * Stands between epoll and a channel, whose socket the router may read past Netty's pipeline.
 *
 * @param read does that and returns true, or leaves it to the channel
 */
@SuppressWarnings("try") // Netty's interface lets close throw anything.
public record OwnReads(EpollIoHandle channel, BooleanSupplier read) implements EpollIoHandle {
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
