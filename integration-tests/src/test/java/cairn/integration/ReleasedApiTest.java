package cairn.integration;

import static java.lang.reflect.Modifier.ABSTRACT;
import static java.lang.reflect.Modifier.FINAL;
import static java.lang.reflect.Modifier.STATIC;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.Internal;
import com.google.common.io.Resources;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaMember;
import java.lang.reflect.Constructor;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/**
 * Compares the public API with released-api.txt, which {@link #main} printed with the last
 * release's jars on the class path.
 */
final class ReleasedApiTest {
  /** Only the router implements these interfaces, so they may gain methods without a default. */
  private static final Pattern ROUTERS_OWN =
      Pattern.compile(
          "caching\\.(Delivery|Domain|Request|Store|\\w+Context)|forwarding\\.(Discovery|PendingInterest|Upstream)");

  private static List<String> released;
  private static Set<String> current;

  public static void main(String[] arguments) throws Exception {
    signatures().forEach(System.out::println);
  }

  @BeforeAll
  static void read() throws Exception {
    released = Resources.readLines(Resources.getResource("released-api.txt"), UTF_8);
    current = signatures();
  }

  @Test
  void everyReleasedSignatureIsStillThere() {
    assertThat(released).isNotEmpty();
    assertThat(released)
        .filteredOn(line -> !current.contains(line))
        .filteredOn(line -> !current.contains(line.replace(": abstract ", ": ")))
        .filteredOn(
            line -> !(isRoutersOwn(line) && current.contains(line.replace(": ", ": abstract "))))
        .as("gone or changed")
        .isEmpty();
  }

  @Test
  void typesThatPluginsImplementDemandNoNewMethod() {
    List<String> types = released.stream().map(ReleasedApiTest::ownerOf).distinct().toList();
    assertThat(current)
        .filteredOn(line -> line.contains(": abstract ") && types.contains(ownerOf(line)))
        .filteredOn(line -> !released.contains(line) && !isRoutersOwn(line))
        .as("new, and without a default")
        .isEmpty();
  }

  private static boolean isRoutersOwn(String line) {
    return ROUTERS_OWN.matcher(ownerOf(line)).matches();
  }

  private static String ownerOf(String line) {
    return line.substring(0, line.indexOf(':'));
  }

  private static Set<String> signatures() throws IllegalAccessException {
    Set<String> lines = new TreeSet<>();
    for (JavaClass type : ArchitectureTest.CAIRN) {
      if (ArchitectureTest.isPublicApi(type)) {
        for (String member : membersOf(type)) {
          lines.add(
              (type.getName() + ": " + member)
                  .replaceAll("cairn\\.forwarder\\.|java\\.lang\\.", ""));
        }
      }
    }
    return lines;
  }

  /** With the inherited ones, as a member may move up to a new supertype. */
  private static Set<String> membersOf(JavaClass compiled) throws IllegalAccessException {
    Class<?> type = compiled.reflect();
    List<Object> internal =
        compiled.getCodeUnits().stream()
            .filter(unit -> unit.isAnnotatedWith(Internal.class))
            .<Object>map(JavaMember::reflect)
            .toList();
    Set<String> members = new TreeSet<>();
    members.add(
        type.isInterface() ? "interface" : modifiers(type.getModifiers() & FINAL) + "class");
    Stream.of(type.getGenericInterfaces()).forEach(up -> members.add("is " + up.getTypeName()));
    for (Field field : type.getFields()) {
      boolean isCopied = field.getType().isPrimitive() && Modifier.isStatic(field.getModifiers());
      members.add(
          modifiers(field.getModifiers())
              + field.getGenericType().getTypeName()
              + " "
              + field.getName()
              + (isCopied ? " = " + field.get(null) : ""));
    }
    for (Constructor<?> constructor : type.getConstructors()) {
      if (!internal.contains(constructor)) {
        members.add("new" + listOf(constructor.getGenericParameterTypes()));
      }
    }
    for (Method method : type.getMethods()) {
      if (method.getDeclaringClass().getName().startsWith("cairn.")
          && !method.isSynthetic()
          && !internal.contains(method)) {
        members.add(
            modifiers(method.getModifiers() & ~FINAL)
                + method.getGenericReturnType().getTypeName()
                + " "
                + method.getName()
                + listOf(method.getGenericParameterTypes()));
      }
    }
    return members;
  }

  private static String modifiers(int all) {
    return (Modifier.toString(all & (ABSTRACT | STATIC | FINAL)) + " ").stripLeading();
  }

  private static String listOf(Type[] types) {
    return Stream.of(types).map(Type::getTypeName).collect(joining(", ", "(", ")"));
  }
}
