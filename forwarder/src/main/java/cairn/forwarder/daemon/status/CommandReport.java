package cairn.forwarder.daemon.status;

import cairn.forwarder.domain.service.DomainCommand;
import cairn.forwarder.domain.service.Measure;
import cairn.forwarder.domain.service.Progress;
import java.util.Map;

/** How far a command that acts on the whole domain has got, by the name of each router. */
public record CommandReport(boolean finished, Map<String, Progress> routers) {

  /** Must be called on the router's thread. */
  public static CommandReport of(DomainCommand command) {
    return new CommandReport(command.finished().isDone(), command.progress());
  }

  /** A figure of all routers, added up. */
  public long total(Measure measure) {
    return routers.values().stream().mapToLong(each -> each.get(measure)).sum();
  }
}
