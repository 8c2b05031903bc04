package cairn.strategies.adaptive;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class VictimsTest {
  @ParameterizedTest
  @ValueSource(ints = {0, 1, 7, 200})
  void keepsTheOrderOfALinkedSet(int atFirst) {
    Random random = new Random(atFirst);
    // Scattered keys share buckets, whatever the secret factor is.
    long[] keys = random.longs(100).toArray();
    List<Long> planned = random.ints(atFirst, 0, keys.length).mapToObj(i -> keys[i]).toList();
    Victims victims = new Victims(planned);
    Set<Long> model = new LinkedHashSet<>(planned);
    for (int step = 0; step < 5000; step++) {
      long key = keys[random.nextInt(keys.length)];
      int action = random.nextInt(5);
      if (action < 2) {
        victims.add(key);
        model.add(key);
      } else if (action < 4) {
        victims.postpone(key);
        if (model.remove(key)) {
          model.add(key);
        }
      } else if (!model.isEmpty()) {
        long first = model.iterator().next();
        model.remove(first);
        assertThat(victims.takeFirst()).isEqualTo(first);
      }
      assertThat(victims.contains(key)).isEqualTo(model.contains(key));
      assertThat(victims.isEmpty()).isEqualTo(model.isEmpty());
    }
  }
}
