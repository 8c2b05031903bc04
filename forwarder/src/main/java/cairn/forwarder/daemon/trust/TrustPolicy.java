package cairn.forwarder.daemon.trust;

import java.util.List;
import java.util.stream.Stream;

/** Says whose signatures a router trusts for some purpose. */
public sealed interface TrustPolicy {
  TrustPolicy ANYONE = new Anyone();
  TrustPolicy NOBODY = new Signers(List.of());

  /** No signature is looked at. */
  record Anyone() implements TrustPolicy {}

  /** Trusts exactly these certificates, whatever they sign. No chain is followed. */
  record Signers(List<Certificate> certificates) implements TrustPolicy {}

  /**
   * Trusts any key with a chain of certificates to an anchor, if the rules allow each link of it.
   */
  record Chains(List<Rule> rules, List<Certificate> anchors, List<AnchorFiles> refreshed)
      implements TrustPolicy {
    /** Returns the current anchors. It may read files. */
    Stream<Certificate> anchorsAt(long wallMillis) {
      return Stream.concat(
          anchors.stream(), refreshed.stream().flatMap(files -> files.at(wallMillis).stream()));
    }
  }
}
