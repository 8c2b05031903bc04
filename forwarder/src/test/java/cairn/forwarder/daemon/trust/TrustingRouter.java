package cairn.forwarder.daemon.trust;

import cairn.forwarder.bench.Endpoint;
import cairn.forwarder.bench.OneRouter;
import cairn.forwarder.daemon.management.Configuration;
import cairn.forwarder.daemon.management.Management;
import cairn.forwarder.daemon.transport.Dialer;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Signer;
import com.google.common.reflect.Reflection;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** A router with management, a root of trust, and a repository that serves certificates. */
public abstract class TrustingRouter extends OneRouter {
  protected static final long DAY = 86_400_000;

  protected final Management management =
      new Management(router, unused(Dialer.class), unused(Configuration.class));
  protected final List<Data> published = new ArrayList<>();
  protected final Endpoint repository = serving(upstream("/ndn", 0), published);
  protected final SigningKey root = new SigningKey(Name.of("/ndn"), 1);
  protected final Data rootCertificate = root.certificate(validFor(365 * DAY));
  protected final TrustPolicy fromRoot =
      new TrustPolicy.Chains(Rule.USUAL, List.of(Certificate.of(rootCertificate)), List.of());

  protected static <T> T unused(Class<T> type) {
    return Reflection.newProxy(
        type,
        (proxy, method, arguments) -> {
          throw new AssertionError(method);
        });
  }

  protected static Endpoint serving(Endpoint endpoint, List<Data> packets) {
    return endpoint.serve(
        Duration.ofMillis(5),
        interest -> packets.stream().filter(interest::matches).findFirst().orElse(null));
  }

  protected final long wallMillis() {
    return network.clock().wallMillis();
  }

  protected final Validity validFor(long millis) {
    return new Validity(0, wallMillis() + millis);
  }

  /** A new key, whose certificate from the issuer is in the repository. */
  protected final SigningKey certified(String identity, Signer issuer) {
    SigningKey key = new SigningKey(Name.of(identity), 1);
    published.add(key.certificate(issuer, validFor(DAY)));
    return key;
  }
}
