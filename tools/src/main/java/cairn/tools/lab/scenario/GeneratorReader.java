package cairn.tools.lab.scenario;

import cairn.forwarder.packet.Name;
import cairn.forwarder.util.input.Keys;
import cairn.forwarder.util.input.Values;
import cairn.forwarder.util.input.YamlNode;
import cairn.forwarder.util.input.YamlSection;
import com.google.common.collect.ImmutableList;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;

/** Reads the generators of a workload: {@code zipf}, {@code shot-noise}, {@code live} and a mix. */
final class GeneratorReader {
  static final ImmutableList<String> GENERATORS = ImmutableList.of("zipf", "shot-noise", "live");

  private static final int MAX_PARTS = 100;
  private static final Keys PART =
      Keys.ofScenario("workload.mix[]")
          .key("zipf", "as in `workload`. Give one of `zipf`, `shot-noise` and `live`")
          .key("shot-noise", "as in `workload`")
          .key("live", "as in `workload`")
          .key("rate", "the workload's", "this part's requests a second")
          .key("from", "`0s`", "when it starts, counted from the start of the warm-up")
          .key("until", "never", "when it stops. At least one part must never stop")
          .key(
              "prefix",
              "`partN` under every origin",
              "the prefix of its objects' names. Parts with the same prefix share their objects")
          .key("consumers", "the workload's", "where its requests arise")
          .key("object-size", "the workload's", "the sizes of its objects");

  private final YamlSection workload;
  private final double rate;
  private final RequestCheck check;
  private final Consumer<String> notes;

  GeneratorReader(YamlSection workload, double rate, RequestCheck check, Consumer<String> notes) {
    this.workload = workload;
    this.rate = rate;
    this.check = check;
    this.notes = notes;
  }

  /** Reads the generator or the mix that the workload has under this key. */
  RequestSource read(String key, boolean fetchesSegments) {
    YamlNode node = workload.require(key);
    if (!key.equals("mix")) {
      return generator(
          key, node, rate, new Audience(consumers(workload, node), check.network().prefixes()));
    }
    List<MixSource.Part> parts = new ArrayList<>();
    for (YamlNode item : node.items()) {
      if (parts.size() == MAX_PARTS) {
        throw item.error("a mix has at most " + MAX_PARTS + " parts");
      }
      parts.add(part(item, parts.size() + 1, fetchesSegments));
    }
    if (parts.stream().allMatch(part -> part.until() != Long.MAX_VALUE)) {
      throw node.error(
          "every part stops, so the requests could run out; remove 'until' from the last part");
    }
    return new MixSource(parts);
  }

  private MixSource.Part part(YamlNode node, int number, boolean fetchesSegments) {
    YamlSection part = node.section(PART);
    String key = WorkloadReader.oneOf(GENERATORS, part, node);
    List<Name> prefixes =
        part.get("prefix")
            .map(prefix -> prefix.as(text -> List.of(check.target(Values.name(text)).name())))
            .orElseGet(
                () ->
                    check.network().prefixes().stream()
                        .map(prefix -> prefix.append("part" + number))
                        .toList());
    List<Integer> consumers = consumers(part.get("consumers").isPresent() ? part : workload, node);
    double ownRate = part.get("rate").map(WorkloadReader::rate).orElse(rate);
    long from = part.get("from").map(n -> n.duration().toNanos()).orElse(0L);
    long until = part.get("until").map(n -> n.duration().toNanos()).orElse(Long.MAX_VALUE);
    if (until <= from) {
      throw part.require("until").error("it must be later than 'from'");
    }
    return new MixSource.Part(
        generator(key, part.require(key), ownRate, new Audience(consumers, prefixes)),
        ownRate,
        from,
        until,
        WorkloadReader.objectSizes(part, fetchesSegments).orElse(null));
  }

  private RequestSource generator(String key, YamlNode node, double ownRate, Audience audience) {
    return switch (key) {
      case "zipf" -> ZipfSource.read(node, audience);
      case "live" -> LiveSource.read(node, ownRate, audience);
      default -> ShotNoiseSource.read(node, ownRate, audience, check.network());
    };
  }

  private List<Integer> consumers(YamlSection section, YamlNode generator) {
    return ConsumerRouters.read(
        section.items("consumers"), section.get("consumers").orElse(generator), check, notes);
  }
}
