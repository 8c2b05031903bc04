package cairn.tools.apps;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.daemon.trust.Identity;
import cairn.forwarder.daemon.trust.SigningKey;
import cairn.forwarder.daemon.trust.Validity;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.Name;
import cairn.forwarder.util.input.InputException;
import cairn.forwarder.util.input.Words;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.SecureRandom;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** {@code cairn identity}, which writes the two files that {@link Identity#read} reads. */
@Command(description = "Make a key and its certificate, for signing with --identity.")
public final class IdentityCommand implements Runnable {
  private static final Duration LIFETIME = Duration.ofDays(10 * 365);

  /** A certificate starts in the past, so that hosts whose clocks are behind accept it. */
  private static final Duration CLOCK_TOLERANCE = Duration.ofDays(1);

  @Spec private @Nullable CommandSpec spec;

  @Parameters(
      index = "0",
      paramLabel = "NAME",
      description = "The identity's name. Routers let it sign the Data under this prefix.")
  private String name = "";

  @Parameters(
      index = "1",
      arity = "0..1",
      paramLabel = "FILE",
      description =
          "Where to write the certificate. The private key goes to FILE.key. Default: ${DEFAULT-VALUE}.")
  private Path file = Path.of("identity.cert");

  @Option(
      names = "--issuer",
      paramLabel = "FILE",
      description = "The identity that signs the certificate. Default: the new key itself.")
  private @Nullable Path issuer;

  @Option(
      names = "--ecdsa",
      description =
          "Make an ECDSA key. The default is RSA, whose signatures are quicker to verify.")
  private boolean ecdsa;

  @Override
  public void run() {
    Name identity = Names.parse(name);
    long keyId = new SecureRandom().nextLong() >>> 1;
    SigningKey key = ecdsa ? new SigningKey(identity, keyId) : SigningKey.rsa(identity, keyId);
    long now = System.currentTimeMillis();
    Data certificate =
        key.certificate(
            issuer == null ? key : Identity.read(issuer).key(),
            new Validity(now - CLOCK_TOLERANCE.toMillis(), now + LIFETIME.toMillis()));
    Path keyFile = Path.of(file + ".key");
    for (Path each : List.of(file, keyFile)) {
      if (Files.exists(each, LinkOption.NOFOLLOW_LINKS)) {
        throw new InputException(each, "the file exists; remove it first, or choose another name");
      }
    }
    write(keyFile, key.exportPrivateKey(), "rw-------");
    write(file, certificate.toBytes(), "rw-r--r--");
    CommandLine line = requireNonNull(spec).commandLine();
    line.getOut().println(certificate.name());
    line.getErr()
        .printf(
            "Wrote %s, which you can hand out, and %s, which you must keep secret.%n",
            Words.printable(file.toString()), Words.printable(keyFile.toString()));
  }

  /** Writes Base64 in lines of 64 characters, as ndnsec does. */
  private static void write(Path file, byte[] bytes, String permissions) {
    try {
      Files.createFile(
          file, PosixFilePermissions.asFileAttribute(PosixFilePermissions.fromString(permissions)));
      Files.writeString(
          file, Base64.getMimeEncoder(64, new byte[] {'\n'}).encodeToString(bytes) + "\n");
    } catch (IOException e) {
      throw new InputException(
          file, "cannot be written; check that its folder exists and is yours");
    }
  }
}
