package cairn.forwarder.daemon.transport;

import io.netty.channel.IoHandle;
import io.netty.channel.IoHandler;
import io.netty.channel.IoHandlerContext;
import io.netty.channel.IoRegistration;
import java.util.function.UnaryOperator;

/**
 * Netty's handler of sockets, with a task after each round over those that are ready.
 *
 * @param wrapper may put something else in place of a socket that is being registered
 */
record Rounds(IoHandler sockets, UnaryOperator<IoHandle> wrapper, Listener listener)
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
