package cairn.forwarder.daemon.trust;

import com.google.common.collect.ImmutableSet;
import java.util.Optional;
import java.util.stream.Stream;

/** The kinds of signature that can be checked, under ndn-cxx's names. */
public enum SignatureType {
  SHA256(0),
  RSA_SHA256(1),
  ECDSA_SHA256(3),
  ED25519(5);

  /** The types that are made with a key, which is all but the plain digest. */
  public static final ImmutableSet<SignatureType> BY_KEY =
      ImmutableSet.of(RSA_SHA256, ECDSA_SHA256, ED25519);

  final int number;

  SignatureType(int number) {
    this.number = number;
  }

  static Optional<SignatureType> of(long number) {
    return Stream.of(values()).filter(type -> type.number == number).findAny();
  }
}
