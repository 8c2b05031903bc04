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
 * The way from one packet up to an anchor. It is built a certificate at a time, off the router's
 * thread, and no signature is checked until it has reached a trusted key.
 */
final class CertificateChain {
  /** The most certificates between a packet and its anchor. */
  static final int MAX_DEPTH = 16;

  /** How long a chain is believed without being fetched again, as in ndn-cxx. */
  private static final long BELIEVED_MILLIS = TimeUnit.HOURS.toMillis(1);

  /** A key as packets name it. */
  record Locator(TrustPolicy policy, Name name) {}

  /** A certificate whose chain has been checked, and holds for that time. */
  record Certified(Certificate certificate, Certificate anchor, Validity validity) {}

  /** What the chain needs next. */
  sealed interface Step {}

  /** A certificate, to be handed to {@link #extend}. */
  record Fetch(Interest interest) implements Step {}

  /** Nothing. {@code isKeyAtFault} if every packet that names this key would fare the same. */
  record Finish(Verdict verdict, boolean isKeyAtFault) implements Step {}

  private final TrustPolicy.Chains policy;
  private final SignedPacket packet;
  private final Cache<Locator, Certified> certified;

  /** Those fetched, the signer's first. */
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
    Optional<String> objection = objectionOfRules();
    if (objection.isPresent()) {
      return new Finish(new Verdict.Invalid(objection.get()), false);
    } else if (packet.type() != SignatureType.SHA256) {
      return climb(wallMillis);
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
    return objectionOfRules().map(CertificateChain::broken).orElseGet(() -> climb(wallMillis));
  }

  private Optional<String> objectionOfRules() {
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

  private Step climb(long wallMillis) {
    Name locator = top.keyLocator();
    List<Certificate> anchors =
        policy.anchorsAt(wallMillis).filter(anchor -> anchor.isNamedBy(locator)).toList();
    if (!anchors.isEmpty()) {
      return anchors.stream()
          .filter(anchor -> anchor.validity().includes(wallMillis))
          .findFirst()
          .map(anchor -> descend(new Certified(anchor, anchor, believed(anchor, wallMillis))))
          .orElseGet(() -> broken("the trust anchor " + locator + " is not valid now"));
    }
    Certified known = certified.getIfPresent(new Locator(policy, locator));
    if (known != null
        && known.validity().includes(wallMillis)
        && policy.anchorsAt(wallMillis).anyMatch(known.anchor()::equals)) {
      return descend(known);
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

  /** The Interest leaves a local face, so a stranger must not be able to make a command of it. */
  private boolean isFetchable(Name locator) {
    return Scopes.isContent(locator)
        && !Scopes.CONTROL.isPrefixOf(locator)
        && top.identity().size() < locator.withoutDigest().size() - 1;
  }

  private static Validity believed(Certificate anchor, long wallMillis) {
    return anchor.validity().within(new Validity(Long.MIN_VALUE, wallMillis + BELIEVED_MILLIS));
  }

  private Step descend(Certified trusted) {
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
