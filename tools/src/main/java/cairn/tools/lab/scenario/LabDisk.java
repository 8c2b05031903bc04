package cairn.tools.lab.scenario;

import cairn.forwarder.daemon.config.StoreSection;
import cairn.forwarder.network.NetworkBuilder;
import cairn.forwarder.util.input.Keys;
import cairn.forwarder.util.input.Values;
import cairn.forwarder.util.input.YamlNode;
import cairn.forwarder.util.input.YamlSection;
import java.time.Duration;

/**
 * A scenario's {@code disk}: the disk tier that every router with a cache gets.
 *
 * @param size the disk's size in bytes
 * @param delay the time that each read and each write takes
 * @param memory the most packets that the memory tier holds
 */
public record LabDisk(long size, Duration delay, int memory) {
  private static final Duration USUAL_DELAY = Duration.ofNanos(100_000);
  private static final Duration MAX_DELAY = Duration.ofSeconds(10);

  private static final Keys KEYS =
      Keys.ofScenario("disk")
          .key(
              "size",
              Keys.NEEDED,
              "of each router's [disk tier](disk.md), which the lab holds in its heap")
          .key(
              "delay",
              "`0.1ms`",
              "what each read and write takes; `--engine netns` uses real folders")
          .key(
              "memory",
              "the network's `cache`",
              "packets in memory, if fewer than the `cache` that planners count on");

  static LabDisk read(YamlNode node) {
    YamlSection keys = node.section(KEYS);
    Duration delay = keys.get("delay").map(YamlNode::duration).orElse(USUAL_DELAY);
    if (delay.compareTo(MAX_DELAY) > 0) {
      throw keys.require("delay").error("a disk's delay is at most " + Values.format(MAX_DELAY));
    }
    return new LabDisk(
        StoreSection.diskBytesIn(keys),
        delay,
        keys.get("memory")
            .map(packets -> packets.integer(1, NetworkBuilder.MAX_CAPACITY))
            .orElse(Integer.MAX_VALUE));
  }
}
