package cairn.forwarder.daemon.management.security;

import cairn.forwarder.daemon.trust.TrustPolicy;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * Who may manage a router: the config's {@code management} section. An operator is a process on the
 * Unix socket that runs as root, as the router's user or in its group.
 *
 * @param remoteRegistration who may give {@code rib} commands under {@code /localhop}
 * @param localRegistration who may give them under {@code /localhost}. If it is absent, any
 *     application may change the routes of its own face, and other routes need an operator or
 *     {@link Privilege#FIB}
 * @param announcements whose prefix announcements are trusted; if it is absent, the policy of the
 *     command that carries one
 * @param privileges whose signatures give each privilege
 * @param operatorPrivileges the privileges that operators have without a signature
 */
public record AccessPolicy(
    TrustPolicy remoteRegistration,
    Optional<TrustPolicy> localRegistration,
    Optional<TrustPolicy> announcements,
    Map<Privilege, TrustPolicy> privileges,
    Set<Privilege> operatorPrivileges) {

  /** The default: operators may do everything, and other hosts nothing. */
  public static final AccessPolicy DEFAULT =
      new AccessPolicy(
          TrustPolicy.NOBODY,
          Optional.empty(),
          Optional.empty(),
          Map.of(),
          Set.of(Privilege.values()));

  public AccessPolicy withRemoteRegistration(TrustPolicy policy) {
    return new AccessPolicy(
        policy, localRegistration, announcements, privileges, operatorPrivileges);
  }

  TrustPolicy holdersOf(Privilege privilege) {
    return privileges.getOrDefault(privilege, TrustPolicy.NOBODY);
  }

  public boolean isOpenToOtherHosts() {
    return !remoteRegistration.equals(TrustPolicy.NOBODY);
  }
}
