package cairn.tools.operations.monitor;

import cairn.forwarder.daemon.status.Reports;
import com.google.common.primitives.Primitives;
import java.lang.reflect.Array;
import java.lang.reflect.ParameterizedType;
import java.lang.reflect.RecordComponent;
import java.lang.reflect.Type;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/** The metrics of a router that has one of everything, so that every family appears. */
public final class SampleMetrics {
  private SampleMetrics() {}

  public static String text() {
    Metrics metrics =
        new Metrics(
            (Reports.Status) sampleOf(Reports.Status.class),
            List.of((Reports.Face) sampleOf(Reports.Face.class)));
    return metrics.reply().body();
  }

  private static Object sampleOf(Type type) {
    if (type instanceof ParameterizedType generic) {
      Type[] arguments = generic.getActualTypeArguments();
      Object value = sampleOf(arguments[arguments.length - 1]);
      if (generic.getRawType() == Map.class) {
        return Map.of(sampleOf(arguments[0]), value);
      }
      return generic.getRawType() == Optional.class ? Optional.of(value) : List.of(value);
    }
    Class<?> plain = Primitives.unwrap((Class<?>) type);
    if (plain.isPrimitive()) {
      return Array.get(Array.newInstance(plain, 1), 0);
    }
    return plain.isRecord() ? recordOf(plain) : "x";
  }

  private static Object recordOf(Class<?> type) {
    RecordComponent[] parts = type.getRecordComponents();
    try {
      return type.getDeclaredConstructor(
              Stream.of(parts).map(RecordComponent::getType).toArray(Class<?>[]::new))
          .newInstance(Stream.of(parts).map(part -> sampleOf(part.getGenericType())).toArray());
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("no sample of " + type, e);
    }
  }
}
