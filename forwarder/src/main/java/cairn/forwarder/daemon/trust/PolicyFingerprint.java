package cairn.forwarder.daemon.trust;

import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import java.util.List;
import java.util.TreeSet;

/**
 * Hashes a trust policy to a number that is the same in every run. The disk keeps it with each
 * packet, to tell after a restart which policy the packet passed.
 */
final class PolicyFingerprint {
  private PolicyFingerprint() {}

  /** The result is zero only for the policy that checks nothing. */
  static long of(TrustPolicy policy) {
    Hasher hasher = Hashing.sha256().newHasher();
    if (policy instanceof TrustPolicy.Signers signers) {
      add(hasher, "signers", signers.certificates());
    } else if (policy instanceof TrustPolicy.Chains chains) {
      add(hasher, "anchors", chains.anchors());
      chains.refreshed().forEach(files -> add(hasher, "files " + files.path().toAbsolutePath()));
      chains.rules().forEach(rule -> add(hasher, rule));
    } else {
      return 0;
    }
    return hasher.hash().asLong() | 1;
  }

  private static void add(Hasher hasher, String role, List<Certificate> certificates) {
    add(hasher, role + " " + certificates.size());
    certificates.forEach(certificate -> hasher.putBytes(certificate.data().implicitDigest()));
  }

  private static void add(Hasher hasher, Rule rule) {
    add(hasher, rule.kind() + " " + rule.filters());
    rule.checkers()
        .forEach(checker -> add(hasher, new TreeSet<>(checker.types()) + " " + checker.key()));
  }

  private static void add(Hasher hasher, String text) {
    hasher.putInt(text.length()).putUnencodedChars(text);
  }
}
