/**
 * Keys, certificates and the checking of signatures. A {@link TrustPolicy} says whose signatures
 * count, and the {@link Validator} checks a packet against one, fetching the chain of certificates
 * that leads to a trust anchor. Management uses it for commands, and the {@link StoreVerifier} for
 * Data that is to be stored.
 */
@Internal
@NullMarked
package cairn.forwarder.daemon.trust;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
