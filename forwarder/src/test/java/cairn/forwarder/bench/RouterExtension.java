package cairn.forwarder.bench;

import static com.google.common.base.Preconditions.checkState;

import cairn.forwarder.embed.EmbeddedRouter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;
import net.named_data.jndn.Data;
import net.named_data.jndn.Face;
import net.named_data.jndn.Interest;
import net.named_data.jndn.Name;
import net.named_data.jndn.NetworkNack;
import net.named_data.jndn.encoding.EncodingException;
import net.named_data.jndn.util.Blob;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/**
 * A JUnit 5 extension that gives each test a new {@link EmbeddedRouter} and closes it afterwards.
 * While {@link #fetch} or {@link #runUntil} waits, it processes the events of all the faces from
 * {@link #newFace}, so the application's callbacks run on the test's thread.
 *
 * <pre>{@code
 * @RegisterExtension final RouterExtension router = new RouterExtension();
 * }</pre>
 */
public final class RouterExtension implements BeforeEachCallback, AfterEachCallback {
  private static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(10);
  private static final Duration PAUSE = Duration.ofMillis(1);

  private final EmbeddedRouter.Builder settings;
  private final List<Face> faces = new CopyOnWriteArrayList<>();
  private Duration timeout = DEFAULT_TIMEOUT;
  private @Nullable EmbeddedRouter router;
  private @Nullable Face consumer;

  public RouterExtension() {
    this(EmbeddedRouter.builder());
  }

  public RouterExtension(EmbeddedRouter.Builder settings) {
    this.settings = settings;
  }

  /** Sets how long {@link #fetch} and {@link #runUntil} wait. The default is 10 seconds. */
  public RouterExtension timeout(Duration value) {
    timeout = value;
    return this;
  }

  @Override
  public void beforeEach(ExtensionContext context) {
    checkState(router == null, "tests that run at once cannot share a static RouterExtension");
    router = settings.start();
  }

  @Override
  public void afterEach(ExtensionContext context) {
    if (router != null) {
      router.close();
    }
    router = null;
    consumer = null;
    faces.clear();
  }

  /** The running router, which knows its ports and counters. */
  public EmbeddedRouter get() {
    checkState(
        router != null,
        "the router runs only from @BeforeEach to @AfterEach, and its field needs @RegisterExtension");
    return router;
  }

  /** A new face to the router, for the application under test. */
  public Face newFace() {
    Face face = get().newFace();
    faces.add(face);
    return face;
  }

  /** Fetches the Data with exactly this name, as {@link #fetch(Interest)} does. */
  public Data fetch(String name) {
    return fetch(new Interest(new Name(name)).setCanBePrefix(false).setMustBeFresh(false));
  }

  /**
   * Sends the Interest as a consumer, and returns its Data or fails the test. It asks again after a
   * Nack or the Interest's lifetime, because a producer's registration may still be under way.
   */
  public Data fetch(Interest interest) {
    consumer = consumer == null ? newFace() : consumer;
    Fetch fetch = new Fetch(consumer, interest);
    runUntil(fetch::poll, () -> "no Data came for " + interest.getName() + fetch.problem);
    return fetch.data;
  }

  /** Processes the faces' events until the condition holds, or fails the test at the timeout. */
  public void runUntil(BooleanSupplier condition) {
    runUntil(condition, () -> "the condition did not come true");
  }

  private void runUntil(BooleanSupplier condition, Supplier<String> failure) {
    long start = System.nanoTime();
    while (!condition.getAsBoolean()) {
      if (System.nanoTime() - start > timeout.toNanos()) {
        throw new AssertionError("after " + timeout.toMillis() + " ms, " + failure.get());
      }
      for (Face face : faces) {
        try {
          face.processEvents();
        } catch (IOException | EncodingException e) {
          throw new AssertionError("jndn cannot read from the router", e);
        }
      }
      LockSupport.parkNanos(PAUSE.toNanos());
    }
  }

  private static final class Fetch {
    private final Face face;
    private final Interest interest;
    private boolean isPending;
    private String problem = ": the producer did not answer";
    private @Nullable Data data;

    Fetch(Face face, Interest interest) {
      this.face = face;
      this.interest = interest;
    }

    /** Returns whether the Data has come, and otherwise makes sure that an Interest is pending. */
    boolean poll() {
      if (data == null && !isPending) {
        isPending = true;
        try {
          face.expressInterest(
              new Interest(interest).setNonce(new Blob()),
              (sent, answer) -> data = answer,
              sent -> retry("the producer did not answer"),
              (sent, nack) ->
                  retry(
                      nack.getReason() == NetworkNack.Reason.NO_ROUTE
                          ? "no application has registered a prefix of it"
                          : "it was refused with " + nack.getReason()));
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
      }
      return data != null;
    }

    private void retry(String cause) {
      problem = ": " + cause;
      isPending = false;
    }
  }
}
