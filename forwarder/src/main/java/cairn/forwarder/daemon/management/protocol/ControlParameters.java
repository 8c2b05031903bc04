package cairn.forwarder.daemon.management.protocol;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Tlv;
import cairn.forwarder.packet.TlvReader;
import cairn.forwarder.packet.TlvWriter;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.net.URI;
import java.util.Collections;
import java.util.EnumMap;
import java.util.Map;
import java.util.Set;

/** The arguments of a command, or the body of its response. */
public final class ControlParameters {
  static final int TYPE = 104;

  private final Map<ControlField, Object> values = new EnumMap<>(ControlField.class);

  /** Throws {@link MalformedPacketException} unless the bytes are one ControlParameters. */
  public static ControlParameters decode(byte[] element) {
    ControlParameters parameters = new ControlParameters();
    for (TlvReader reader = new TlvReader(element).expect(TYPE).children(); reader.next(); ) {
      for (ControlField field : ControlField.values()) {
        if (field.type() == reader.type()) {
          parameters.values.putIfAbsent(field, read(field, reader));
        }
      }
    }
    return parameters;
  }

  private static Object read(ControlField field, TlvReader reader) {
    return switch (field) {
      case NAME -> reader.name();
      case STRATEGY -> reader.children().expect(Tlv.NAME).name();
      case URI, LOCAL_URI -> reader.text();
      case FLAGS, MASK -> reader.number();
      default -> reader.numberUpTo(Long.MAX_VALUE);
    };
  }

  public byte[] encode() {
    TlvWriter out = new TlvWriter();
    values.forEach(
        (field, value) -> {
          switch (field) {
            case NAME -> out.name((Name) value);
            case STRATEGY -> out.element(field.type(), new TlvWriter().name((Name) value));
            case URI, LOCAL_URI -> out.text(field.type(), (String) value);
            default -> out.number(field.type(), (Long) value);
          }
        });
    return out.wrap(TYPE);
  }

  @CanIgnoreReturnValue
  public ControlParameters with(ControlField field, long value) {
    values.put(field, value);
    return this;
  }

  @CanIgnoreReturnValue
  public ControlParameters with(ControlField field, Name value) {
    values.put(field, value);
    return this;
  }

  @CanIgnoreReturnValue
  public ControlParameters with(ControlField field, String value) {
    values.put(field, value);
    return this;
  }

  public Set<ControlField> fields() {
    return Collections.unmodifiableSet(values.keySet());
  }

  public boolean has(ControlField field) {
    return values.containsKey(field);
  }

  public long number(ControlField field, long whenAbsent) {
    return (Long) values.getOrDefault(field, whenAbsent);
  }

  /** Returns a field that holds a name, and must be present. */
  public Name name(ControlField field) {
    return (Name) requireNonNull(values.get(field));
  }

  /** Returns a field that holds text, and must be present. */
  public String text(ControlField field) {
    return (String) requireNonNull(values.get(field));
  }

  /** Returns a field of any type as text. It must be present. */
  public String asText(ControlField field) {
    return requireNonNull(values.get(field)).toString();
  }

  /** Returns a bit of Flags if Mask selects it, and otherwise {@code unchanged}. */
  public boolean flag(long bit, boolean unchanged) {
    return (number(ControlField.MASK, 0) & bit) == 0
        ? unchanged
        : (number(ControlField.FLAGS, 0) & bit) != 0;
  }
}
