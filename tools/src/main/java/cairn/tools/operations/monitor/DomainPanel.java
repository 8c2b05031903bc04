package cairn.tools.operations.monitor;

import cairn.forwarder.daemon.status.CommandReport;
import cairn.forwarder.domain.service.Measure;
import cairn.forwarder.domain.service.Progress;
import cairn.forwarder.network.Network;
import cairn.tools.lab.report.Layout;
import cairn.tools.lab.report.Markup;
import cairn.tools.lab.report.NetworkMap;
import com.google.common.collect.Maps;
import java.util.List;
import java.util.Map;

/** The status page's picture and table of the whole domain, from one survey of its routers. */
record DomainPanel(Network network, CommandReport survey) {
  /** Each reading of the page asks every router, so a larger domain is not shown. */
  static final int MAX_ROUTERS = 300;

  private static final String COLOUR = "#2563c9";

  Markup map() {
    List<Long> linkData =
        network.links().stream()
            .map(link -> dataSent(link.a(), link.b()) + dataSent(link.b(), link.a()))
            .toList();
    NetworkMap.Load load =
        new NetworkMap.Load(
            "live traffic",
            survey.hitRatio(),
            Maps.transformValues(survey.routers(), each -> each.get(Measure.STORE_HITS)),
            linkData,
            survey.unfinished());
    return new Markup()
        .add(
            "<figure class='paper'>?</figure>",
            NetworkMap.inPage(Layout.of(network, List.of()), load, COLOUR));
  }

  private long dataSent(int from, int to) {
    Progress sender = survey.routers().get(network.name(from));
    return sender == null ? 0 : sender.dataSent().getOrDefault(to, 0L);
  }

  Markup table() {
    return new HtmlTable<>(List.copyOf(survey.routers().entrySet()))
        .text("Router", Map.Entry::getKey)
        .state("State", row -> row.getValue().state() == Progress.State.DONE ? "up" : "down")
        .figure("Requests", row -> cell(row.getValue(), Measure.REQUESTS))
        .figure(
            "Hit ratio",
            row ->
                Amounts.percent(
                    (double) row.getValue().get(Measure.HITS)
                        / row.getValue().get(Measure.REQUESTS)))
        .figure("Store's hits", row -> cell(row.getValue(), Measure.STORE_HITS))
        .figure("Packets", row -> cell(row.getValue(), Measure.PACKETS))
        .or("None.");
  }

  private static String cell(Progress router, Measure measure) {
    return router.figures().containsKey(measure) ? Amounts.count(router.get(measure)) : "";
  }
}
