package cairn.tools.lab.scenario;

import java.util.List;

/**
 * A demand that is the same at several routers, stored once.
 *
 * @param ofFirst the demand of the first router, which each of the others has too
 */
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
