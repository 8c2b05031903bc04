package cairn.forwarder.management;

import cairn.forwarder.input.Words;
import cairn.forwarder.management.protocol.Commands;
import cairn.forwarder.management.protocol.ControlParameters;
import cairn.forwarder.management.protocol.ControlResponse;
import cairn.forwarder.management.protocol.Field;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvWriter;
import cairn.forwarder.pipeline.ForwardingRules;
import cairn.forwarder.pipeline.ForwardingStrategy;
import java.util.Map;
import java.util.stream.Stream;

/** The {@code strategy-choice} module, which is about forwarding and not about caching. */
final class ChoiceCommands {
  private static final int MAX_CHOICES = 4096;
  private static final int CHOICE = 128;
  private static final Name STRATEGIES = Commands.local("strategy");

  /** That of both of NFD's strategies of the same names. */
  private static final int VERSION = 5;

  private final ForwardingRules rules;

  ChoiceCommands(ForwardingRules rules) {
    this.rules = rules;
  }

  void addTo(Dispatcher dispatcher) {
    dispatcher.command(
        "strategy-choice/set", Dispatcher.Format.needs(Field.NAME, Field.STRATEGY), this::set);
    dispatcher.command("strategy-choice/unset", Dispatcher.Format.needs(Field.NAME), this::unset);
    dispatcher.dataset("strategy-choice/list", name -> list());
  }

  private ControlParameters set(Call call) {
    Refusal.ifTooLong(call.prefix());
    Name asked = call.parameters().name(Field.STRATEGY);
    ForwardingStrategy strategy =
        Stream.of(ForwardingStrategy.values())
            .filter(
                known ->
                    nameOf(known).isPrefixOf(asked)
                        || STRATEGIES.append(Words.of(known)).equals(asked))
            .findFirst()
            .orElseThrow(
                () ->
                    new Refusal(
                        ControlResponse.NOT_FOUND,
                        "the forwarding strategies are best-route and multicast"));
    Refusal.unless(
        asked.size() <= nameOf(strategy).size(),
        ControlResponse.CONFLICT,
        "this strategy takes no parameters");
    Map<Name, ForwardingStrategy> choices = rules.choices();
    Refusal.unless(
        choices.size() < MAX_CHOICES || choices.containsKey(call.prefix()),
        ControlResponse.OVERLOADED,
        "at most " + MAX_CHOICES + " prefixes may have a strategy");
    rules.choose(call.prefix(), strategy);
    return call.parameters().with(Field.STRATEGY, nameOf(strategy));
  }

  private ControlParameters unset(Call call) {
    Refusal.ifRoot(call.prefix());
    rules.unchoose(call.prefix());
    return call.parameters();
  }

  private TlvWriter list() {
    TlvWriter out = new TlvWriter();
    rules
        .choices()
        .forEach(
            (prefix, strategy) ->
                out.element(
                    CHOICE,
                    new TlvWriter()
                        .name(prefix)
                        .element(Field.STRATEGY.type(), new TlvWriter().name(nameOf(strategy)))));
    return out;
  }

  private static Name nameOf(ForwardingStrategy strategy) {
    return STRATEGIES.append(Words.of(strategy)).appendNumber(Tlv.VERSION, VERSION);
  }
}
