package cairn.forwarder.daemon.status;

import cairn.forwarder.domain.service.DomainCommand;
import cairn.forwarder.domain.service.Measure;
import cairn.forwarder.domain.service.Progress;
import com.google.common.collect.Maps;
import java.util.Map;
import java.util.Set;

/** How far a command that acts on the whole domain has got, by the name of each router. */
public record CommandReport(boolean finished, Map<String, Progress> routers) {

  /** Must be called on the router's thread. */
  public static CommandReport of(DomainCommand command) {
    return new CommandReport(command.finished().isDone(), command.progress());
  }

  /** The routers that have not done their part. */
  public Set<String> unfinished() {
    return Maps.filterValues(routers, each -> each.state() != Progress.State.DONE).keySet();
  }

  /**
   * In a survey, the share of consumers' requests that a store answered, or 0 if there were none.
   */
  public double hitRatio() {
    return (double) total(Measure.HITS) / Math.max(1, total(Measure.REQUESTS));
  }

  /** A figure of all routers, added up. */
  public long total(Measure measure) {
    return routers.values().stream().mapToLong(each -> each.get(measure)).sum();
  }
}
