package cairn.forwarder.daemon.trust;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.core.plugin.hosting.StoreGate;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.PrefixMap;
import cairn.forwarder.router.Router;
import cairn.forwarder.util.accounting.Counter;
import com.google.common.collect.Sets;
import java.util.Map;

/** Keeps Data out of the store until it has been validated, under the prefixes that ask for it. */
public final class StoreVerifier implements StoreGate.Check {
  private static final int MAX_WAITING = 1024;

  private final Router router;
  private final CertificateFetcher fetcher;
  private final Validator validator;
  private PrefixMap<TrustPolicy> policies = new PrefixMap<>();
  private boolean isConfigured;

  public StoreVerifier(Router router, CertificateFetcher fetcher) {
    this.router = router;
    this.fetcher = fetcher;
    this.validator = new Validator(router.scheduler(), fetcher, MAX_WAITING);
    router.strategies().gate().setCheck(this);
  }

  /** Sets the policy of each prefix. What was stored under another policy is erased. */
  public void configure(Map<Name, TrustPolicy> byPrefix) {
    PrefixMap<TrustPolicy> next = new PrefixMap<>();
    byPrefix.forEach(next::put);
    if (isConfigured) {
      for (Name prefix : Sets.union(byPrefix.keySet(), policies.toSortedMap().keySet())) {
        TrustPolicy policy = policyOf(prefix, next);
        if (!policy.equals(TrustPolicy.ANYONE) && !policy.equals(policyOf(prefix, policies))) {
          router.store().purge(prefix);
        }
      }
    }
    policies = next;
    isConfigured = true;
    PrefixMap<Long> fingerprints = new PrefixMap<>();
    fingerprints.put(Name.ROOT, 0L);
    byPrefix.forEach((prefix, policy) -> fingerprints.put(prefix, PolicyFingerprint.of(policy)));
    router.store().setTrust(name -> requireNonNull(fingerprints.longestMatch(name)));
  }

  private static TrustPolicy policyOf(Name name, PrefixMap<TrustPolicy> policies) {
    TrustPolicy policy = policies.size() == 0 ? null : policies.longestMatch(name);
    return policy == null ? TrustPolicy.ANYONE : policy;
  }

  @Override
  public boolean isNeededFor(Data data) {
    return !(policyOf(data.name(), policies) instanceof TrustPolicy.Anyone);
  }

  @Override
  public void check(Data data, Runnable store) {
    // To validate each certificate that a validation fetches would follow a chain without end.
    if (fetcher.awaits(data)) {
      return;
    }
    TrustPolicy policy = policyOf(data.name(), policies);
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
          } else if (verdict instanceof Verdict.Valid
              && policy.equals(policyOf(data.name(), policies))) {
            store.run();
          } else {
            router.counters().count(Counter.UNVERIFIED_DATA);
          }
        });
  }
}
