package cairn.forwarder.core.plugin.hosting;

import static org.assertj.core.api.Assertions.assertThat;

import cairn.forwarder.bench.OneRouter;
import cairn.forwarder.caching.Request;
import cairn.forwarder.core.link.LinkHeaders;
import cairn.forwarder.core.table.InRecord;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.Marks;
import cairn.forwarder.packet.Name;
import java.util.List;
import org.junit.jupiter.api.Test;

class HostedRequestTest extends OneRouter {
  @Test
  void aStrategyIsShownTheRequestAndOnlyItsOwnMarks() {
    LinkHeaders marked = headers(link -> link.marks = Marks.of(7));
    marked.marksTag = 1;
    Interest asked = new InterestBuilder(data("/p/a").build().fullName()).mustBeFresh(true).build();
    InRecord record = new InRecord(consumer.face(), asked, marked, 0);

    assertThat(new HostedRequest(record, 5, 2).marks()).isEqualTo(Marks.NONE);
    HostedRequest request = new HostedRequest(record, 5, 1);
    assertThat(request.marks()).isEqualTo(record.onwardHeaders().marks).isEqualTo(Marks.of(7));
    assertThat(List.of(request.isFor(5, 1), request.isFor(5, 2), request.isFor(4, 1)))
        .containsExactly(true, false, false);
    assertThat(request.name()).isEqualTo(Name.of("/p/a"));
    assertThat(List.of(request.canBePrefix(), request.mustBeFresh(), request.isLookupSkipped()))
        .containsExactly(false, true, false);
    assertThat(List.of(request.source(), request.from()))
        .containsExactly(Request.Source.CONSUMER, 5);
    request.skipLookup();
    assertThat(request.isLookupSkipped()).isTrue();
    consumer.face().setNeighbour(true);
    consumer.face().setRouter(3);
    assertThat(List.of(request.source(), request.from()))
        .containsExactly(Request.Source.NEIGHBOUR, 3);
  }
}
