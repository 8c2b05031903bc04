package cairn.forwarder.daemon.trust;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Signature;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.util.Arrays;
import java.util.Base64;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class IdentityTest {
  @TempDir Path folder;

  private Path save(KeyPair certified, SignatureAlgorithm algorithm, byte[] privateKey)
      throws IOException {
    SigningKey key = new SigningKey(Name.of("/alice/KEY/1"), algorithm, () -> certified);
    Files.writeString(
        folder.resolve("alice.cert.key"),
        "-----BEGIN PRIVATE KEY-----\n%s\n-----END PRIVATE KEY-----\n"
            .replace("%s", Base64.getMimeEncoder().encodeToString(privateKey)));
    return Files.write(folder.resolve("alice.cert"), key.certificate(new Validity(0, 1)).toBytes());
  }

  private static KeyPair pair(SignatureAlgorithm algorithm) throws GeneralSecurityException {
    return KeyPairGenerator.getInstance(algorithm.keyKind).generateKeyPair();
  }

  @ParameterizedTest
  @CsvSource({"ECDSA, 0", "RSA, 0", "ED25519, 0", "RSA, 26"})
  void readsAKeyInPkcs8OrWithoutThatHeader(SignatureAlgorithm algorithm, int skipped)
      throws Exception {
    KeyPair pair = pair(algorithm);
    byte[] key = pair.getPrivate().getEncoded();
    Identity read =
        Identity.read(save(pair, algorithm, Arrays.copyOfRange(key, skipped, key.length)));
    Data signed = new DataBuilder(Name.of("/x")).signedBy(read.key()).build();
    assertThat(read.certificate().verifies(Signature.of(signed))).isTrue();
  }

  @Test
  void readsAPublicKeyWhoseCurveIsSpelledOut() {
    // One key, by 'openssl ec -pubout' with and without '-param_enc explicit'.
    String spelled =
        """
        MIIBSzCCAQMGByqGSM49AgEwgfcCAQEwLAYHKoZIzj0BAQIhAP////8AAAABAAAAAAAAAAAAAAAA////
        ////////////MFsEIP////8AAAABAAAAAAAAAAAAAAAA///////////////8BCBaxjXYqjqT57PrvVV2
        mIa8ZR0GsMxTsPY7zjw+J9JgSwMVAMSdNgiG5wSTamZ44ROdJreBn36QBEEEaxfR8uEsQkf4vOblY6RA
        8ncDfYEt6zOg9KE5RdiYwpZP40Li/hp/m47n60p8D54WK84zV2sxXs7LtkBoN79R9QIhAP////8AAAAA
        //////////+85vqtpxeehPO5ysL8YyVRAgEBA0IABHue1XuTJcn90MH8JJb7+7J4TTy9z8z8W3AT2H8J
        sOsbCDDMX+WBz/u8i1F10SIxf2f+uTQGDKowdnsk6sicrKo=
        """;
    String named =
        """
        MFkwEwYHKoZIzj0CAQYIKoZIzj0DAQcDQgAEe57Ve5Mlyf3Qwfwklvv7snhNPL3PzPxbcBPYfwmw6xsI
        MMxf5YHP+7yLUXXRIjF/Z/65NAYMqjB2eyTqyJysqg==
        """;
    assertThat(
            SignatureAlgorithm.ECDSA
                .keyIn(Base64.getMimeDecoder().decode(spelled))
                .orElseThrow()
                .getEncoded())
        .isEqualTo(Base64.getMimeDecoder().decode(named));
  }

  @Test
  void saysWhatIsWrongWithTheKey() throws Exception {
    KeyPair pair = pair(SignatureAlgorithm.ECDSA);
    Path file =
        save(
            pair,
            SignatureAlgorithm.ECDSA,
            pair(SignatureAlgorithm.ECDSA).getPrivate().getEncoded());
    assertThatThrownBy(() -> Identity.read(file)).hasMessageContaining("is not the key of");
    save(pair, SignatureAlgorithm.ECDSA, new byte[9]);
    assertThatThrownBy(() -> Identity.read(file)).hasMessageContaining("not an unencrypted");
    Files.delete(folder.resolve("alice.cert.key"));
    assertThatThrownBy(() -> Identity.read(file)).hasMessageContaining("ndnsec-key-file");
  }
}
