package cairn.forwarder.daemon.trust;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.core.plugin.hosting.StoreGate;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.PrefixMap;
import cairn.forwarder.router.Router;
import cairn.forwarder.util.accounting.Counter;
import cairn.forwarder.util.time.Alarm;
import cairn.forwarder.util.time.Scheduler;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.LongConsumer;

/**
 * Carries out {@code cache.verify}. It keeps Data out of the store until it has been validated, and
 * has the store erase Data whose policy has changed or whose trust anchor has gone.
 */
public final class StoreVerifier implements StoreGate.Check {
  private static final int MAX_WAITING = 1024;
  private static final long POLL_NANOS = TimeUnit.SECONDS.toNanos(1);

  private final Router router;
  private final Scheduler scheduler;
  private final CertificateFetcher fetcher;
  private final Validator validator;
  private final Alarm polling;
  private PrefixMap<TrustPolicy> policies = new PrefixMap<>();
  private PrefixMap<AcceptedStamps> accepted = new PrefixMap<>();

  public StoreVerifier(Router router, CertificateFetcher fetcher) {
    this.router = router;
    this.scheduler = router.scheduler();
    this.fetcher = fetcher;
    this.validator = new Validator(scheduler, fetcher, MAX_WAITING);
    this.polling = new Alarm(scheduler, this::poll);
    router.strategies().gate().setCheck(this);
  }

  /** Sets the policy of each prefix. What was stored under another policy is erased. */
  public void configure(Map<Name, TrustPolicy> byPrefix) {
    policies = new PrefixMap<>();
    byPrefix.forEach(policies::put);
    updateTrust();
  }

  /** Reads the anchor files that are due, since an anchor must go even if no Data arrives. */
  private void poll() {
    List<AnchorFiles> due = new ArrayList<>();
    for (TrustPolicy policy : policies.toSortedMap().values()) {
      if (policy instanceof TrustPolicy.Chains chains) {
        due.addAll(chains.refreshed());
      }
    }
    if (due.isEmpty()) {
      updateTrust();
      return;
    }
    long wallMillis = scheduler.wallMillis();
    scheduler.offload(
        () -> {
          due.forEach(files -> files.at(wallMillis));
          scheduler.execute(this::updateTrust);
        });
  }

  /** Tells the store which stamps are accepted, if that has changed. */
  private void updateTrust() {
    PrefixMap<AcceptedStamps> next = new PrefixMap<>();
    policies
        .toSortedMap()
        .forEach(
            (prefix, policy) ->
                next.put(prefix, AcceptedStamps.of(policy, scheduler.wallMillis())));
    if (!next.toSortedMap().equals(accepted.toSortedMap())) {
      accepted = next;
      router
          .store()
          .setTrust(
              (name, stamp, storedAfter) -> {
                AcceptedStamps stamps = next.longestMatch(name);
                return stamps == null || stamps.accepts(stamp, storedAfter);
              });
    }
    if (policies.size() > 0) {
      polling.ringBy(scheduler.now() + POLL_NANOS);
    }
  }

  private TrustPolicy policyOf(Name name) {
    TrustPolicy policy = policies.size() == 0 ? null : policies.longestMatch(name);
    return policy == null ? TrustPolicy.ANYONE : policy;
  }

  @Override
  public boolean isNeededFor(Data data) {
    return !(policyOf(data.name()) instanceof TrustPolicy.Anyone);
  }

  @Override
  public void check(Data data, LongConsumer store) {
    // Validating the certificates that a validation fetches would never end.
    if (fetcher.awaits(data)) {
      return;
    }
    TrustPolicy policy = policyOf(data.name());
    validator.validate(
        policy,
        SignedPacket.of(data),
        0,
        verdict -> {
          if (verdict instanceof Verdict.Invalid invalid) {
            router
                .counters()
                .warn(
                    Counter.INVALID_DATA,
                    () -> "did not store " + data.name() + ": " + invalid.reason());
          } else if (verdict instanceof Verdict.Valid valid
              && policy.equals(policyOf(data.name()))) {
            storeIfStillTrusted(data.name(), valid, store);
          } else {
            router.counters().count(Counter.UNVERIFIED_DATA);
          }
        });
  }

  /** The validation may have used an anchor that was only just added, or one that has just gone. */
  private void storeIfStillTrusted(Name name, Verdict.Valid verdict, LongConsumer store) {
    long stamp = stampsOf(name).stampOf(verdict);
    if (!stampsOf(name).stamps().contains(stamp)) {
      updateTrust();
    }
    if (stampsOf(name).stamps().contains(stamp)) {
      store.accept(stamp);
    } else {
      router.counters().count(Counter.UNVERIFIED_DATA);
    }
  }

  private AcceptedStamps stampsOf(Name name) {
    return requireNonNull(accepted.longestMatch(name));
  }
}
