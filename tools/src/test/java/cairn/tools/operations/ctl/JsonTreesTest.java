package cairn.tools.operations.ctl;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class JsonTreesTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "[]",
        "{}",
        "[{\"a\":{\"b\":[1,2],\"c\":{}},\"d\":null},{\"e\":[[],[true,false]]}]",
        "{\"big\":1099511627776,\"part\":0.125,\"text\":\"\\n\\\"é\"}"
      })
  void printsWhatAMapperPrints(String json) throws IOException {
    assertThat(JsonTrees.pretty(JsonTrees.read(json.getBytes(UTF_8))))
        .isEqualTo(new ObjectMapper().readTree(json).toPrettyString());
  }

  @ParameterizedTest
  @ValueSource(strings = {"", "[1,", "{\"a\":", "[{}", "}"})
  void brokenAnswerIsAnError(String json) {
    assertThatIOException().isThrownBy(() -> JsonTrees.read(json.getBytes(UTF_8)));
  }
}
