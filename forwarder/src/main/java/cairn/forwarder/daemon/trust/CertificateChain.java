package cairn.forwarder.daemon.trust;

import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Scopes;
import cairn.forwarder.packet.Signature;
import cairn.forwarder.packet.Signer;
import cairn.forwarder.util.input.Words;
import com.google.common.cache.Cache;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.TimeUnit;

/**
 * The chain of certificates from one packet up to a trust anchor. It is built one certificate at a
 * time, off the router's thread. Signatures are slow to check, so none is checked until the chain
 * has reached a trusted key.
 */
final class CertificateChain {
  /** The most certificates between a packet and its anchor. */
  static final int MAX_DEPTH = 16;

  /** How long a checked certificate is trusted without being fetched again, as in ndn-cxx. */
  private static final long CACHED_MILLIS = TimeUnit.HOURS.toMillis(1);

  /** A KeyLocator under one policy, by which checked certificates are cached. */
  record Locator(TrustPolicy policy, Name name) {}

  /**
   * A certificate whose chain has been checked, its anchor, and the time for which that check
   * holds.
   */
  record Certified(Certificate certificate, Certificate anchor, Validity validity) {}

  /** What the chain needs next. */
  sealed interface Step {}

  /** The chain needs this certificate, which the caller fetches and passes to {@link #extend}. */
  record Fetch(Interest interest) implements Step {}

  /**
   * The chain is finished. {@code isKeyAtFault} is true if every packet that names this key would
   * fail too.
   */
  record Finish(Verdict verdict, boolean isKeyAtFault) implements Step {}

  private final TrustPolicy.Chains policy;
  private final SignedPacket packet;
  private final Cache<Locator, Certified> certified;

  /** The certificates that have been fetched but not verified, starting with the signer's. */
  private final Deque<Certificate> unchecked = new ArrayDeque<>();

  private SignedPacket top;

  CertificateChain(
      TrustPolicy.Chains policy, SignedPacket packet, Cache<Locator, Certified> certified) {
    this.policy = policy;
    this.packet = packet;
    this.certified = certified;
    this.top = packet;
  }

  Step start(long wallMillis) {
    Optional<String> objection = ruleViolation();
    if (objection.isPresent()) {
      return new Finish(new Verdict.Invalid(objection.get()), false);
    } else if (packet.type() != SignatureType.SHA256) {
      return findSigner(wallMillis);
    }
    return finish(packet.signature().isMadeBy(Signer.DIGEST), new Verdict.Valid(Name.ROOT));
  }

  /** Takes the answer to the last {@link Fetch}. */
  Step extend(Data fetched, long wallMillis) {
    Certificate certificate = Certificate.of(fetched);
    if (!certificate.isNamedBy(top.keyLocator())) {
      return broken(certificate.name() + " is not the certificate of " + top.keyLocator());
    } else if (!certificate.validity().includes(wallMillis)) {
      return broken("the certificate " + certificate.name() + " is not valid now");
    }
    unchecked.add(certificate);
    top = SignedPacket.of(fetched);
    if (top.type() == SignatureType.SHA256) {
      return broken("the certificate " + certificate.name() + " has no issuer");
    }
    return ruleViolation().map(CertificateChain::broken).orElseGet(() -> findSigner(wallMillis));
  }

  private Optional<String> ruleViolation() {
    String what = unchecked.isEmpty() ? "it" : "the certificate " + top.name();
    Optional<Rule> rule = policy.rules().stream().filter(each -> each.appliesTo(top)).findFirst();
    if (rule.isEmpty()) {
      return Optional.of("no rule applies to " + what);
    }
    return rule.filter(found -> !found.allows(top))
        .map(
            found ->
                String.format(
                    "the rule %s does not let %s sign %s with %s",
                    Words.quote(found.id()), top.keyLocator(), what, Words.of(top.type())));
  }

  private Step findSigner(long wallMillis) {
    Name locator = top.keyLocator();
    List<Certificate> anchors =
        policy.anchorsAt(wallMillis).filter(anchor -> anchor.isNamedBy(locator)).toList();
    if (!anchors.isEmpty()) {
      return anchors.stream()
          .filter(anchor -> anchor.validity().includes(wallMillis))
          .findFirst()
          .map(
              anchor ->
                  verifyFrom(new Certified(anchor, anchor, cacheValidity(anchor, wallMillis))))
          .orElseGet(() -> broken("the trust anchor " + locator + " is not valid now"));
    }
    Certified known = certified.getIfPresent(new Locator(policy, locator));
    if (known != null
        && known.validity().includes(wallMillis)
        && policy.anchorsAt(wallMillis).anyMatch(known.anchor()::equals)) {
      return verifyFrom(known);
    } else if (unchecked.stream().anyMatch(below -> below.keyName().isPrefixOf(locator))) {
      return broken(
          unchecked.getLast().keyName().isPrefixOf(locator)
              ? "the certificate " + top.name() + " is self-signed, and no trust anchor"
              : "the chain loops at " + locator);
    }
    if (!isFetchable(locator)) {
      return broken(locator + " is not a name that a certificate is fetched by");
    }
    return unchecked.size() < MAX_DEPTH
        ? new Fetch(CertificateFetcher.interestFor(locator))
        : broken("the chain has over " + MAX_DEPTH + " certificates");
  }

  /**
   * Whether a KeyLocator is safe to ask for. The Interest comes from the router's own face, so a
   * name chosen by another host must not be able to reach management.
   */
  private boolean isFetchable(Name locator) {
    return Scopes.isContent(locator)
        && !Scopes.CONTROL.isPrefixOf(locator)
        && top.identity().size() < locator.withoutDigest().size() - 1;
  }

  private static Validity cacheValidity(Certificate anchor, long wallMillis) {
    return anchor.validity().within(new Validity(Long.MIN_VALUE, wallMillis + CACHED_MILLIS));
  }

  private Step verifyFrom(Certified trusted) {
    Certified issuer = trusted;
    while (!unchecked.isEmpty()) {
      Certificate next = unchecked.removeLast();
      if (!issuer.certificate().verifies(Signature.of(next.data()))) {
        return broken("the certificate " + next.name() + " is not signed by its issuer");
      }
      issuer = new Certified(next, issuer.anchor(), issuer.validity().within(next.validity()));
      SignedPacket below =
          unchecked.isEmpty() ? packet : SignedPacket.of(unchecked.getLast().data());
      certified.put(new Locator(policy, below.keyLocator()), issuer);
    }
    Certificate signer = issuer.certificate();
    return finish(
        signer.verifies(packet.signature()), new Verdict.Valid(signer.keyName(), issuer.anchor()));
  }

  private static Step finish(boolean isGenuine, Verdict.Valid valid) {
    return new Finish(isGenuine ? valid : new Verdict.Invalid("its signature is wrong"), false);
  }

  static Step broken(String reason) {
    return new Finish(new Verdict.Invalid(reason), true);
  }
}
