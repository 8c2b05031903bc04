package cairn.tools.lab.scenario;

import java.util.List;

/** The demand of consumers that all ask alike: each of the routers has that of the first. */
public record CommonDemand(List<Integer> routers, List<WorkloadDemand> ofFirst) {
  List<WorkloadDemand> expand() {
    RequestSource.checkDemandSize((long) routers.size() * ofFirst.size());
    return ofFirst.stream()
        .flatMap(
            each ->
                routers.stream()
                    .map(
                        router ->
                            new WorkloadDemand(router, each.name(), each.rate(), each.size())))
        .toList();
  }
}
