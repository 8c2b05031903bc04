package cairn.tools.lab.scenario;

import java.util.Iterator;
import java.util.List;
import java.util.SplittableRandom;

/** Requests and commands that routers have logged, in the order of their times. */
record RecordedSource(
    List<Arrival> arrivals, RecordedContent content, List<RecordedCommand> commands)
    implements RequestSource {
  @Override
  public Cursor open(SplittableRandom random) {
    Iterator<Arrival> rest = arrivals.iterator();
    return () -> {
      Arrival next = rest.next();
      return new Fetch(
          next.nanos(),
          next.router(),
          next.name(),
          1,
          UNSIZED,
          next.mustBeFresh(),
          next.suffixLength());
    };
  }
}
