package cairn.tools.operations.catalogue;

import static cairn.tools.CommandResult.cairn;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class StrategiesCommandTest {
  @Test
  void tableListsStrategiesParametersAndPolicies() {
    assertThat(cairn("strategies").out())
        .contains("probcache", "time-window", "default 10", "w-tinylfu");
  }

  @Test
  void jsonGivesEachParametersDefault() throws IOException {
    JsonNode root = new ObjectMapper().readTree(cairn("strategies", "--json").out());
    assertThat(root.get("strategies"))
        .filteredOn(type -> type.get("name").asText().equals("bernoulli"))
        .extracting(type -> type.at("/parameters/0/default").asText())
        .containsExactly("0.1");
    assertThat(root.get("evictions").findValuesAsText("name")).contains("lru", "s3-fifo");
  }
}
