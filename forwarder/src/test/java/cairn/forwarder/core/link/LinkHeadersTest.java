package cairn.forwarder.core.link;

import static java.lang.reflect.Modifier.isStatic;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.bench.Endpoint;
import cairn.forwarder.core.face.End;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.Marks;
import cairn.forwarder.packet.TlvReader;
import cairn.forwarder.packet.TlvWriter;
import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds every field of {@link LinkHeaders}, including any new one, to the rules for a header. */
class LinkHeadersTest {
  private static final int FIRST_CAIRN_TYPE = 852;
  private static final Interest INTEREST = End.interest("/a");
  private static final Map<Class<?>, Object> SAMPLES =
      Map.of(
          boolean.class,
          true,
          int.class,
          50,
          long.class,
          50L,
          byte[].class,
          new byte[] {5},
          Marks.class,
          Marks.of(5),
          Steering.class,
          new Steering(1, Steering.Kind.REPLY, 3, 1, 0, 2));

  /** The tag is part of the header of marks. */
  static Stream<Field> fields() {
    return Stream.of(LinkHeaders.class.getFields())
        .filter(field -> !isStatic(field.getModifiers()) && !field.getName().equals("marksTag"));
  }

  @ParameterizedTest
  @MethodSource("fields")
  void aHeaderIsSentAndReadBack(Field field) throws IllegalAccessException {
    LinkHeaders headers = with(List.of(field));
    assertThat(headers.isEmpty()).isFalse();
    assertThat(LinkFrame.decode(Endpoint.frameOf(INTEREST, headers)).headers())
        .usingRecursiveComparison()
        .isEqualTo(headers);
  }

  @ParameterizedTest
  @MethodSource("fields")
  void cairnsOwnHeadersAreSignedAndIgnoredByNfd(Field field) throws IllegalAccessException {
    LinkHeaders headers = with(List.of(field));
    int type = typesOf(headers).get(0);
    if (type >= FIRST_CAIRN_TYPE && !field.getName().equals("signature")) {
      LinkKey key = new LinkKey(new byte[16]);
      assertThat(key.sign(INTEREST, headers)).isNotEqualTo(key.sign(INTEREST, new LinkHeaders()));
      assertThat(type % 4).isZero();
      assertThat(type).isLessThan(960);
    }
  }

  @ParameterizedTest
  @MethodSource("fields")
  void exactlyTheRouterFieldsAreDropped(Field field) throws IllegalAccessException {
    LinkHeaders headers = with(List.of(field));
    boolean isRouterField = headers.hasRouterFields();
    headers.dropRouterFields();
    assertThat(headers.isEmpty()).isEqualTo(isRouterField);
  }

  @Test
  void headersAreInTheOrderOfTheirTypes() throws IllegalAccessException {
    assertThat(typesOf(with(fields().toList()))).isSorted().doesNotHaveDuplicates();
  }

  private static LinkHeaders with(List<Field> fields) throws IllegalAccessException {
    LinkHeaders headers = new LinkHeaders();
    for (Field field : fields) {
      field.set(headers, requireNonNull(SAMPLES.get(field.getType()), "add a sample of this type"));
    }
    return headers;
  }

  private static List<Integer> typesOf(LinkHeaders headers) {
    TlvWriter out = new TlvWriter();
    headers.encode(out);
    List<Integer> types = new ArrayList<>();
    for (TlvReader reader = new TlvReader(out.toBytes()); reader.next(); ) {
      types.add(reader.type());
    }
    return types;
  }
}
