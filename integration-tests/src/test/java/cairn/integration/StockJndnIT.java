package cairn.integration;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import net.named_data.jndn.Data;
import net.named_data.jndn.Interest;
import net.named_data.jndn.Name;
import net.named_data.jndn.encoding.Tlv0_2WireFormat;
import net.named_data.jndn.encoding.WireFormat;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** jndn 0.24 as it comes, which speaks packet format 0.2. */
class StockJndnIT {
  @Test
  void producerAndConsumerExchangeData(@TempDir Path folder) throws Exception {
    assertThat(WireFormat.getDefaultWireFormat()).isInstanceOf(Tlv0_2WireFormat.class);
    try (RouterProcess router = new RouterProcess(folder, "router").start("");
        JndnClient producer = new JndnClient(router);
        JndnClient consumer = new JndnClient(router)) {
      producer.register(
          "/stock",
          name -> {
            String kind = name.get(1).toEscapedString();
            producer.publish(
                kind.equals("prefix") ? new Name(name).append("1") : name,
                kind.getBytes(UTF_8),
                kind.equals("stale") ? Duration.ZERO : Duration.ofHours(1));
          });

      for (int round = 0; round < 2; round++) {
        for (String kind : List.of("plain", "prefix", "stale")) {
          // Without a selector, the bytes are those of a 0.3 Interest for exactly that name.
          Interest interest = new Interest(new Name("/stock").append(kind)).setCanBePrefix(true);
          List<Data> answers = new ArrayList<>();
          consumer.ask(interest.setMustBeFresh(!kind.equals("plain")), answers::add);
          JndnClient.runUntil(() -> !answers.isEmpty(), producer, consumer);
          assertThat(answers.get(0).getContent().toString()).isEqualTo(kind);
        }
      }

      assertThat(producer.asked())
          .extracting(Name::toUri)
          .containsExactly("/stock/plain", "/stock/prefix", "/stock/stale", "/stock/stale");
    }
  }
}
