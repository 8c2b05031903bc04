package cairn.tools.operations.daemon;

import com.google.common.util.concurrent.Uninterruptibles;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Handles a router's signals. SIGHUP reloads the config, on a thread of its own. SIGTERM and SIGINT
 * ask for a clean stop, and end the process by force if that does not come.
 */
final class Signals {
  private static final Logger LOG = LoggerFactory.getLogger(Signals.class);
  private static final int FORWARDING_TIMEOUT_SECONDS = 5;

  /** This gives the disk its minute to finish, and is less than systemd waits. */
  private static final int EXIT_TIMEOUT_SECONDS = 70;

  private final Semaphore reloads = new Semaphore(0);
  private final CountDownLatch stopAsked = new CountDownLatch(1);
  private final CountDownLatch forwardingStopped = new CountDownLatch(1);

  Signals() {
    handle("TERM", this::stop);
    handle("INT", this::stop);
    if (!handle("HUP", reloads::release)) {
      LOG.warn("SIGHUP is ignored here, as under nohup; reload with 'cairn ctl reload'");
    }
  }

  /** Runs the task after each SIGHUP. Signals that come while it runs cause one more run. */
  void onReload(Runnable reload) {
    Thread thread =
        new Thread(
            () -> {
              while (true) {
                reloads.acquireUninterruptibly();
                reloads.drainPermits();
                reload.run();
              }
            },
            "cairn-reload");
    thread.setDaemon(true);
    thread.start();
  }

  void awaitStop() throws InterruptedException {
    stopAsked.await();
  }

  void forwardingHasStopped() {
    forwardingStopped.countDown();
  }

  /** Java runs each signal's handler on a new thread, so this one may wait. */
  private void stop() {
    stopAsked.countDown();
    try {
      if (Uninterruptibles.awaitUninterruptibly(
          forwardingStopped, FORWARDING_TIMEOUT_SECONDS, TimeUnit.SECONDS)) {
        Uninterruptibles.sleepUninterruptibly(EXIT_TIMEOUT_SECONDS, TimeUnit.SECONDS);
      }
      LOG.error("the router did not stop in time, so it exits now; a plug-in may be stuck");
    } finally {
      Runtime.getRuntime().halt(1);
    }
  }

  /**
   * Sets a signal's handler, and returns false if the signal is ignored or unknown. {@code
   * sun.misc.Signal} is called by reflection, because naming it causes a compiler warning that
   * cannot be suppressed.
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
