package cairn.forwarder.daemon.management.security;

import cairn.forwarder.daemon.trust.TrustPolicy;
import com.google.common.collect.Maps;
import java.util.EnumSet;
import java.util.Map;
import java.util.Optional;

/**
 * Who may command a router.
 *
 * @param remoteRegistration for the RIB's commands under {@code /localhop}
 * @param localRegistration for those under {@code /localhost}
 * @param announcements for prefix announcements; without it, the policy of their command
 * @param privileges for the other commands; one that is missing is nobody's
 */
public record AccessPolicy(
    TrustPolicy remoteRegistration,
    TrustPolicy localRegistration,
    Optional<TrustPolicy> announcements,
    Map<Privilege, TrustPolicy> privileges) {
  /** Everything on this host, and nothing from another. */
  public static final AccessPolicy USUAL =
      new AccessPolicy(
          TrustPolicy.NOBODY,
          TrustPolicy.ANYONE,
          Optional.empty(),
          Maps.toMap(EnumSet.allOf(Privilege.class), privilege -> TrustPolicy.ANYONE));

  public AccessPolicy withRemoteRegistration(TrustPolicy policy) {
    return new AccessPolicy(policy, localRegistration, announcements, privileges);
  }

  public boolean isOpenToOtherHosts() {
    return !remoteRegistration.equals(TrustPolicy.NOBODY);
  }
}
