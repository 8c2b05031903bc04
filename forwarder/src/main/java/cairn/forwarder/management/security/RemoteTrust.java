package cairn.forwarder.management.security;

import java.util.List;

/** Who may register prefixes from another host: nobody, anyone, or the holders of certificates. */
public record RemoteTrust(boolean anyone, List<Certificate> certificates) {
  public static final RemoteTrust NOBODY = new RemoteTrust(false, List.of());
  public static final RemoteTrust ANYONE = new RemoteTrust(true, List.of());

  public boolean isOpen() {
    return anyone || !certificates.isEmpty();
  }
}
