package cairn.integration;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.util.input.Keys;
import cairn.forwarder.util.input.YamlNode;
import com.tngtech.archunit.core.domain.JavaMethodCall;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Holds docs/reference.md to the code. */
class ReferenceTest {
  private static final Path PAGE = Path.of("../docs/reference.md");

  @Test
  void pageIsCurrent() throws IOException {
    String current = Reference.text();
    if (Boolean.getBoolean("regenerate")) {
      Files.writeString(PAGE, current);
    }
    assertThat(PAGE).as("bring it up to date with: " + Reference.REGENERATE).hasContent(current);
  }

  /** Plug-ins' keys are their parameters, which carry their own documentation. */
  @Test
  void readersAcceptOnlyDocumentedKeys() {
    List<String> exempt = List.of("YamlNode", "YamlValue", "SettingsReader");
    assertThat(callsTo(YamlNode.class, "section"))
        .isNotEmpty()
        .filteredOn(
            call -> !call.getTarget().getRawParameterTypes().get(0).isEquivalentTo(Keys.class))
        .filteredOn(call -> !exempt.contains(call.getOriginOwner().getSimpleName()))
        .as("sections that should be read with a constant of Keys")
        .isEmpty();
  }

  @Test
  void keysAreDeclaredOnlyAsConstantsWhereTheReferenceFindsThem() {
    assertThat(callsTo(Keys.class, "of.*|key|and"))
        .isNotEmpty()
        .filteredOn(call -> !call.getOriginOwner().isEquivalentTo(Keys.class))
        .allMatch(call -> call.getOrigin().getName().equals("<clinit>"));
  }

  private static Stream<JavaMethodCall> callsTo(Class<?> owner, String methods) {
    return ArchitectureTest.CAIRN.get(owner).getMethodCallsToSelf().stream()
        .filter(call -> call.getName().matches(methods));
  }
}
