package cairn.tools.operations.daemon;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The signals that a daemon gets, in order. */
final class Signals {
  /** What a signal asks for. */
  enum Request {
    RELOAD,
    STOP
  }

  private static final Logger LOG = LoggerFactory.getLogger(Signals.class);

  private final BlockingQueue<Request> requests = new LinkedBlockingQueue<>();

  Signals() {
    handle("TERM", () -> requests.add(Request.STOP));
    handle("INT", () -> requests.add(Request.STOP));
    if (!handle("HUP", this::askForReload)) {
      LOG.warn("SIGHUP is ignored here, as under nohup; reload with 'cairn ctl reload'");
    }
  }

  Request next() throws InterruptedException {
    return requests.take();
  }

  /** One reload that has not begun serves for any number of signals. */
  private void askForReload() {
    if (!requests.contains(Request.RELOAD)) {
      requests.add(Request.RELOAD);
    }
  }

  /**
   * False if the signal cannot be had. Java's one way to take signals is reached by reflection, as
   * naming it draws a compiler warning that cannot be suppressed.
   */
  @CanIgnoreReturnValue
  private static boolean handle(String name, Runnable action) {
    try {
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      Object proxy =
          MethodHandleProxies.asInterfaceInstance(
              handler,
              MethodHandles.dropArguments(
                  MethodHandles.publicLookup()
                      .findVirtual(Runnable.class, "run", MethodType.methodType(void.class))
                      .bindTo(action),
                  0,
                  signal));
      Object previous =
          signal
              .getMethod("handle", signal, handler)
              .invoke(null, signal.getConstructor(String.class).newInstance(name), proxy);
      return !handler.getField("SIG_IGN").get(null).equals(previous);
    } catch (ReflectiveOperationException e) {
      return false;
    }
  }
}
