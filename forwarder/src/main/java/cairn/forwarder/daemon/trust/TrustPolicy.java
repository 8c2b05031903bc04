package cairn.forwarder.daemon.trust;

import java.util.List;
import java.util.stream.Stream;

/** Whose signatures count. */
public sealed interface TrustPolicy {
  TrustPolicy ANYONE = new Anyone();
  TrustPolicy NOBODY = new Signers(List.of());

  /** No signature is looked at. */
  record Anyone() implements TrustPolicy {}

  /** The holders of these certificates, whatever they sign; no chain is followed. */
  record Signers(List<Certificate> certificates) implements TrustPolicy {}

  /** Whoever has a chain of certificates from an anchor, each link of which the rules allow. */
  record Chains(List<Rule> rules, List<Certificate> anchors, List<AnchorFiles> refreshed)
      implements TrustPolicy {
    /** This may read files. */
    Stream<Certificate> anchorsAt(long wallMillis) {
      return Stream.concat(
          anchors.stream(), refreshed.stream().flatMap(files -> files.at(wallMillis).stream()));
    }
  }
}
