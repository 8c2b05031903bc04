package cairn.forwarder.daemon.trust;

import com.google.common.primitives.Longs;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The stamps that one trust policy accepts at present. A stored packet's stamp is the policy's
 * fingerprint combined with the digest of the anchor that vouched for it, so it stops being
 * accepted when that anchor is removed, is replaced or expires.
 *
 * <p>A disk store may also hold the bare fingerprint, which names no anchor. That is accepted only
 * if no anchor can have gone since the packet was stored.
 *
 * @param fingerprint of the policy, or 0 if it accepts everything
 * @param anchorsUnchangedSince in milliseconds since 1970
 */
record AcceptedStamps(long fingerprint, Set<Long> stamps, long anchorsUnchangedSince) {
  static AcceptedStamps of(TrustPolicy policy, long wallMillis) {
    List<Certificate> anchors = new ArrayList<>();
    long unchangedSince = Long.MIN_VALUE;
    if (policy instanceof TrustPolicy.Signers signers) {
      anchors.addAll(signers.certificates());
    } else if (policy instanceof TrustPolicy.Chains chains) {
      anchors.addAll(chains.anchors());
      for (AnchorFiles files : chains.refreshed()) {
        anchors.addAll(files.lastRead());
        unchangedSince = Math.max(unchangedSince, files.modifiedAt());
      }
    }
    long fingerprint = PolicyFingerprint.of(policy);
    Set<Long> stamps = new HashSet<>(Set.of(stamp(fingerprint, null)));
    for (Certificate anchor : anchors) {
      long notAfter = anchor.validity().notAfter();
      if (wallMillis <= notAfter) {
        stamps.add(stamp(fingerprint, anchor));
      } else {
        unchangedSince = Math.max(unchangedSince, notAfter);
      }
    }
    return new AcceptedStamps(fingerprint, stamps, unchangedSince);
  }

  long stampOf(Verdict.Valid verdict) {
    return stamp(fingerprint, verdict.anchor());
  }

  /** The anchor is null for a packet that a rule lets through with only a digest. */
  private static long stamp(long fingerprint, @Nullable Certificate anchor) {
    return anchor == null
        ? ~fingerprint
        : fingerprint ^ Longs.fromByteArray(anchor.data().implicitDigest());
  }

  boolean accepts(long stamp, long storedAfter) {
    return fingerprint == 0
        || stamps.contains(stamp)
        || (stamp == fingerprint && storedAfter >= anchorsUnchangedSince);
  }
}
