package cairn.forwarder.daemon.trust;

import cairn.forwarder.packet.Name;
import cairn.forwarder.util.time.Scheduler;
import com.google.common.cache.Cache;
import com.google.common.cache.CacheBuilder;
import com.google.common.util.concurrent.MoreExecutors;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.LongFunction;
import org.jspecify.annotations.Nullable;

/**
 * Checks packets against trust policies. It is called on the router's thread and answers there.
 * Matching rules, reading files and verifying signatures happen off that thread, one job at a time.
 */
public final class Validator {
  static final long DEADLINE_SECONDS = 8;
  private static final int MAX_CERTIFICATES = 4096;
  private static final long FAILURE_CACHE_NANOS = TimeUnit.SECONDS.toNanos(10);

  private final Scheduler scheduler;
  private final CertificateFetcher fetcher;
  private final int limit;
  private final Executor inOrder;
  private final Cache<CertificateChain.Locator, CertificateChain.Certified> certified =
      boundedCache();
  private final Cache<CertificateChain.Locator, Failure> failures = boundedCache();
  private int inProgress;

  private record Failure(Verdict verdict, long until) {}

  /** At most {@code limit} packets are under way at once. */
  public Validator(Scheduler scheduler, CertificateFetcher fetcher, int limit) {
    this.scheduler = scheduler;
    this.fetcher = fetcher;
    this.limit = limit;
    this.inOrder = MoreExecutors.newSequentialExecutor(scheduler::offload);
  }

  private static <V> Cache<CertificateChain.Locator, V> boundedCache() {
    return CacheBuilder.newBuilder().concurrencyLevel(1).maximumSize(MAX_CERTIFICATES).build();
  }

  /**
   * Gives {@code then} the verdict, at once if there is nothing to check.
   *
   * @param faceId a face that is asked for certificates too. With 0 for none, a key whose chain has
   *     just failed is not tried again for a while, so that a stream of Data causes few fetches
   */
  public void validate(
      TrustPolicy policy, SignedPacket packet, long faceId, Consumer<Verdict> then) {
    if (policy instanceof TrustPolicy.Anyone) {
      then.accept(new Verdict.Valid(Name.ROOT));
    } else if (inProgress >= limit) {
      then.accept(new Verdict.Overloaded());
    } else {
      inProgress++;
      new Validation(policy, packet, faceId, then).start();
    }
  }

  /** The validation of one packet. */
  private final class Validation {
    private final TrustPolicy policy;
    private final SignedPacket packet;
    private final long faceId;
    private final Consumer<Verdict> then;
    private final long deadline = scheduler.now() + TimeUnit.SECONDS.toNanos(DEADLINE_SECONDS);
    private final List<Name> fetched = new ArrayList<>();
    private CertificateChain.@Nullable Locator signer;

    Validation(TrustPolicy policy, SignedPacket packet, long faceId, Consumer<Verdict> then) {
      this.policy = policy;
      this.packet = packet;
      this.faceId = faceId;
      this.then = then;
    }

    void start() {
      if (policy instanceof TrustPolicy.Chains chains) {
        CertificateChain chain = new CertificateChain(chains, packet, certified);
        work(chain::start, step -> follow(chain, step));
      } else {
        work(this::checkAgainstSigners, step -> finish((CertificateChain.Finish) step));
      }
    }

    private CertificateChain.Step checkAgainstSigners(long wallMillis) {
      return new CertificateChain.Finish(
          ((TrustPolicy.Signers) policy)
              .certificates().stream()
                  .filter(known -> known.validity().includes(wallMillis))
                  .filter(known -> known.verifies(packet.signature()))
                  .<Verdict>map(known -> new Verdict.Valid(known.keyName(), known))
                  .findFirst()
                  .orElse(
                      new Verdict.Invalid(
                          "it is not signed by a trusted certificate that is valid now")),
          false);
    }

    private void work(
        LongFunction<CertificateChain.Step> job, Consumer<CertificateChain.Step> next) {
      long wallMillis = scheduler.wallMillis();
      inOrder.execute(
          () -> {
            CertificateChain.Step step = attempt(job, wallMillis);
            scheduler.execute(() -> next.accept(step));
          });
    }

    /**
     * Turns an error into a failed validation. A rule's pattern can overflow the stack on a very
     * long component.
     */
    private CertificateChain.Step attempt(
        LongFunction<CertificateChain.Step> job, long wallMillis) {
      try {
        return job.apply(wallMillis);
      } catch (RuntimeException | StackOverflowError e) {
        String what = fetched.isEmpty() ? "it" : fetched.get(fetched.size() - 1).toString();
        return CertificateChain.broken(what + " cannot be checked: " + e.getMessage());
      }
    }

    private void follow(CertificateChain chain, CertificateChain.Step step) {
      if (!(step instanceof CertificateChain.Fetch fetch)) {
        finish((CertificateChain.Finish) step);
        return;
      }
      if (signer == null && faceId == 0) {
        signer = new CertificateChain.Locator(policy, fetch.interest().name());
        Failure recent = failures.getIfPresent(signer);
        if (recent != null && scheduler.now() < recent.until()) {
          finish(new CertificateChain.Finish(recent.verdict(), false));
          return;
        }
      }
      if (scheduler.now() >= deadline) {
        follow(
            chain,
            CertificateChain.broken("its chain took over " + DEADLINE_SECONDS + " s to fetch"));
        return;
      }
      fetcher.fetch(
          fetch.interest(),
          faceId,
          answer ->
              answer.ifPresentOrElse(
                  data -> {
                    fetched.add(data.name());
                    work(now -> chain.extend(data, now), next -> follow(chain, next));
                  },
                  () ->
                      follow(
                          chain,
                          CertificateChain.broken(
                              "no certificate came for " + fetch.interest().name()))));
    }

    private void finish(CertificateChain.Finish end) {
      inProgress--;
      if (end.isKeyAtFault()) {
        fetched.forEach(fetcher::discard);
        if (signer != null) {
          failures.put(signer, new Failure(end.verdict(), scheduler.now() + FAILURE_CACHE_NANOS));
        }
      }
      then.accept(end.verdict());
    }
  }
}
