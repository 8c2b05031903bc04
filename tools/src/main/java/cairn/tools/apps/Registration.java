package cairn.tools.apps;

import cairn.forwarder.input.FailureException;
import cairn.forwarder.input.Words;
import cairn.tools.daemon.RouterOptions;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import net.named_data.jndn.ControlParameters;
import net.named_data.jndn.ControlResponse;
import net.named_data.jndn.Interest;
import net.named_data.jndn.Name;
import net.named_data.jndn.encoding.EncodingException;
import net.named_data.jndn.security.CommandInterestPreparer;
import net.named_data.jndn.security.KeyChain;
import net.named_data.jndn.security.SigningInfo;
import net.named_data.jndn.security.pib.PibImpl;
import net.named_data.jndn.security.pib.PibMemory;
import net.named_data.jndn.security.tpm.TpmBackEnd;
import net.named_data.jndn.security.tpm.TpmBackEndMemory;
import net.named_data.jndn.util.Blob;

/** Asks the router for a prefix, with NFD's management protocol. */
final class Registration {
  private static final long WAIT_NANOS = TimeUnit.SECONDS.toNanos(10);
  private static final int OK = 200;

  private Registration() {}

  /** Registers the prefix, says so, and answers Interests until the process is stopped. */
  static void serve(
      RouterOptions router,
      Name prefix,
      Function<Interest, Optional<Blob>> producer,
      Runnable onReady) {
    try (RouterConnection connection = new RouterConnection(router)) {
      connection.session().serve(producer);
      Interest command = command(prefix, connection.isLocal());
      Answer answer =
          connection.await(
              session -> {
                CompletableFuture<Answer> reply = new CompletableFuture<>();
                session.express(command, WAIT_NANOS, reply::complete);
                return reply;
              });
      Optional<String> refusal = refusalIn(answer);
      if (refusal.isPresent()) {
        throw new FailureException(
            String.format(
                "%s did not register %s: %s%s",
                router.uri(),
                Packets.toUri(prefix),
                Words.printable(refusal.get()),
                connection.isLocal() ? "" : "; use its Unix socket, or TCP on its own host"));
      }
      onReady.run();
      connection.await(session -> new CompletableFuture<Void>());
    }
  }

  private static Interest command(Name prefix, boolean local) {
    ControlParameters parameters = new ControlParameters();
    parameters.setName(prefix);
    Name name = new Name(local ? "/localhost/nfd/rib/register" : "/localhop/nfd/rib/register");
    name.append(parameters.wireEncode(Packets.FORMAT));
    try {
      // A bare CommandInterestSigner would print jndn's CanBePrefix warning on standard output.
      Interest command = Packets.interest(name, false, true);
      new CommandInterestPreparer().prepareCommandInterestName(command, Packets.FORMAT);
      new KeyChain(new PibMemory(), new TpmBackEndMemory())
          .sign(command, new SigningInfo().setSha256Signing(), Packets.FORMAT);
      return command;
    } catch (PibImpl.Error | KeyChain.Error | TpmBackEnd.Error e) {
      throw new IllegalStateException("a digest needs no key", e);
    }
  }

  private static Optional<String> refusalIn(Answer answer) {
    if (answer instanceof Answer.Missed missed) {
      return Optional.of(missed.reason());
    }
    try {
      ControlResponse response = new ControlResponse();
      response.wireDecode(((Answer.Received) answer).data().getContent(), Packets.FORMAT);
      return response.getStatusCode() == OK
          ? Optional.empty()
          : Optional.of(response.getStatusCode() + " " + response.getStatusText());
    } catch (EncodingException e) {
      return Optional.of("its reply cannot be read");
    }
  }
}
