package cairn.forwarder.daemon.transport;

import io.netty.channel.IoHandle;
import io.netty.channel.IoHandler;
import io.netty.channel.IoHandlerContext;
import io.netty.channel.IoRegistration;
import java.util.function.UnaryOperator;

/**
 * Wraps Netty's {@link IoHandler} to call a listener after each round over the sockets that are
 * ready. Netty has no such hook, and the {@link EventLoop} needs one to flush once a round.
 *
 * @param wrapper may replace the handle of a socket that is being registered
 */
record RoundIoHandler(IoHandler sockets, UnaryOperator<IoHandle> wrapper, Listener listener)
    implements IoHandler {
  /** Runs on the router's thread. */
  interface Listener {
    /** {@code mayWait} is false while tasks are queued. */
    void afterRound(boolean mayWait);
  }

  @Override
  public int run(IoHandlerContext context) {
    int handled = sockets.run(context);
    listener.afterRound(context.canBlock());
    return handled;
  }

  @Override
  public void initialize() {
    sockets.initialize();
  }

  @Override
  public void prepareToDestroy() {
    sockets.prepareToDestroy();
  }

  @Override
  public void destroy() {
    sockets.destroy();
  }

  @Override
  public IoRegistration register(IoHandle handle) throws Exception {
    return sockets.register(wrapper.apply(handle));
  }

  @Override
  public void wakeup() {
    sockets.wakeup();
  }

  @Override
  public boolean isCompatible(Class<? extends IoHandle> type) {
    return sockets.isCompatible(type);
  }
}
