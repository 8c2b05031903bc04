package cairn.forwarder.daemon.management;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.bench.Endpoint;
import cairn.forwarder.core.face.FaceSpec;
import cairn.forwarder.daemon.management.protocol.Commands;
import cairn.forwarder.daemon.management.protocol.ControlField;
import cairn.forwarder.daemon.management.protocol.ControlParameters;
import cairn.forwarder.daemon.management.protocol.ControlResponse;
import cairn.forwarder.daemon.management.security.AccessPolicy;
import cairn.forwarder.daemon.management.security.Privilege;
import cairn.forwarder.daemon.trust.Certificate;
import cairn.forwarder.daemon.trust.TrustPolicy;
import cairn.forwarder.daemon.trust.TrustingRouter;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Signer;
import cairn.forwarder.util.accounting.Counter;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What an operator, another user of the host and a certificate's holder may each do. */
class AccessTest extends TrustingRouter {
  private final Endpoint operator = consumer;
  private final Endpoint user = otherUser();

  private Endpoint otherUser() {
    return new Endpoint(
        network.clock(),
        router,
        new FaceSpec("test://user", "test://r", true, false, FaceSpec.UNLIMITED));
  }

  private static ControlParameters named(String prefix) {
    return new ControlParameters().with(ControlField.NAME, Name.of(prefix));
  }

  private Data reply(Endpoint from, InterestBuilder request) {
    from.received().clear();
    from.ask(request);
    passMillis(20);
    return (Data) from.last().packet();
  }

  private ControlResponse send(
      Endpoint from, String name, ControlParameters parameters, Signer signer) {
    return ControlResponse.decode(
        reply(from, Commands.signed(Name.of(name), parameters, signer, wallMillis())).content());
  }

  private int status(Endpoint from, String verb, ControlParameters parameters) {
    return send(from, "/localhost/nfd/" + verb, parameters, Signer.DIGEST).code();
  }

  private int read(Endpoint from, String dataset) {
    byte[] content = reply(from, interest("/localhost/nfd/" + dataset).canBePrefix(true)).content();
    return ControlResponse.isIn(content) ? ControlResponse.decode(content).code() : 200;
  }

  private void grant(Map<Privilege, TrustPolicy> privileges) {
    management.setAccess(
        new AccessPolicy(
            TrustPolicy.NOBODY, Optional.empty(), Optional.empty(), privileges, Set.of()));
  }

  @Test
  void anyApplicationLooksAfterItsOwnFaceAndReadsNfdsDatasets() {
    assertThat(status(user, "rib/register", named("/mine"))).isEqualTo(200);
    assertThat(
            status(
                user,
                "rib/unregister",
                named("/mine").with(ControlField.FACE_ID, user.face().id())))
        .isEqualTo(200);
    assertThat(
            status(
                user,
                "faces/update",
                new ControlParameters().with(ControlField.FLAGS, 1).with(ControlField.MASK, 1)))
        .isEqualTo(200);
    for (String dataset :
        List.of("status/general", "rib/list", "fib/list", "cs/info", "strategy-choice/list")) {
      assertThat(read(user, dataset)).as(dataset).isEqualTo(200);
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "cs/erase",
        "fib/add-nexthop",
        "fib/remove-nexthop",
        "strategy-choice/unset",
        "cairn/trace"
      })
  void otherCommandsNeedAnOperator(String verb) {
    ControlResponse refusal = send(user, "/localhost/nfd/" + verb, named("/x"), Signer.DIGEST);
    assertThat(refusal.code()).isEqualTo(403);
    assertThat(refusal.text()).contains("member of its group", "management.authorizations");
    assertThat(count(Counter.COMMANDS_REFUSED)).isEqualTo(1);
    assertThat(status(operator, verb, named("/x"))).isEqualTo(200);
  }

  @Test
  void anApplicationCannotTouchAnotherFace() {
    long other = repository.face().id();
    ControlParameters route = named("/ndn").with(ControlField.FACE_ID, other);
    ControlParameters face = new ControlParameters().with(ControlField.FACE_ID, other);
    assertThat(status(user, "rib/register", route)).isEqualTo(403);
    assertThat(status(user, "rib/unregister", route)).isEqualTo(403);
    assertThat(status(user, "faces/update", face)).isEqualTo(403);
    assertThat(status(user, "faces/destroy", face)).isEqualTo(403);
    assertThat(status(operator, "rib/register", route)).isEqualTo(200);

    management.setAccess(AccessPolicy.DEFAULT.withRemoteRegistration(TrustPolicy.ANYONE));
    assertThat(send(user, "/localhop/nfd/rib/unregister", route, Signer.DIGEST).code())
        .isEqualTo(403);
  }

  @Test
  void anApplicationCannotReceiveManagementsInterests() {
    for (String prefix : List.of("/localhost/nfd", "/localhost/nfd/cs", "/localhop/nfd")) {
      assertThat(status(user, "rib/register", named(prefix))).as(prefix).isEqualTo(403);
    }
    assertThat(status(user, "rib/register", named("/localhost"))).isEqualTo(200);
    assertThat(status(operator, "cs/erase", named("/x"))).isEqualTo(200);
    assertThat(user.interests()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(strings = {"status", "store", "marks", "routes", "faces"})
  void cairnsListingsAreForTheOperatorWhoAsked(String listing) {
    assertThat(read(user, "cairn/" + listing)).isEqualTo(403);
    assertThat(read(operator, "cairn/" + listing)).isEqualTo(200);
    assertThat(otherUser().ask(new InterestBuilder(operator.last().packet().name())).received())
        .isEmpty();
  }

  @Test
  void aShortPrefixDoesNotPickUpAnotherUsersListing() {
    // A route that never answers keeps the Interest pending.
    otherUser().register("/localhost", 0);
    user.ask(interest("/localhost").canBePrefix(true));
    assertThat(read(operator, "cairn/store")).isEqualTo(200);
    assertThat(user.received()).isEmpty();
    assertThat(count(Counter.OUT_OF_SCOPE)).isEqualTo(1);
  }

  @Test
  void anApplicationCannotForgeManagementsReplies() {
    operator.ask(interest("/localhost/nfd/faces/events/seq=9"));
    user.answer("/localhost/nfd/faces/events/seq=9");
    assertThat(operator.received()).isEmpty();
    assertThat(count(Counter.OUT_OF_SCOPE)).isEqualTo(1);
  }

  @Test
  void aCertificateGivesItsPrivilegesToAnyUser() {
    TrustPolicy holder = new TrustPolicy.Signers(List.of(Certificate.of(rootCertificate)));
    grant(Map.of(Privilege.CS, holder, Privilege.FIB, holder));
    ControlParameters route = named("/x").with(ControlField.FACE_ID, repository.face().id());
    assertThat(send(user, "/localhost/nfd/rib/register", route, root).code()).isEqualTo(200);
    assertThat(status(user, "cairn/authenticate", new ControlParameters())).isEqualTo(403);
    assertThat(read(user, "cairn/store")).isEqualTo(403);
    send(user, "/localhost/nfd/cairn/authenticate", new ControlParameters(), root);
    assertThat(read(user, "cairn/store")).isEqualTo(200);

    grant(Map.of());
    assertThat(read(user, "cairn/store")).isEqualTo(403);
  }

  @Test
  void aListOfAuthorizationsIsTheWholeList() {
    grant(Map.of(Privilege.STRATEGY_CHOICE, TrustPolicy.ANYONE));
    assertThat(status(user, "strategy-choice/unset", named("/x"))).isEqualTo(200);
    assertThat(status(operator, "cs/erase", named("/x"))).isEqualTo(403);
    assertThat(read(operator, "cairn/status")).isEqualTo(200);
  }
}
