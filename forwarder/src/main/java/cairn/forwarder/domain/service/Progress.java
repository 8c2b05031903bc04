package cairn.forwarder.domain.service;

import cairn.forwarder.packet.TlvReader;
import cairn.forwarder.packet.TlvWriter;
import com.google.common.base.Ascii;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.Map;

/**
 * How far one router has got with an {@link Order}.
 *
 * @param note why it has failed, or something else that the operator should know
 * @param dataSent in a survey, the Data sent to each neighbour whose link is up, by router number
 */
public record Progress(
    State state, Map<Measure, Long> figures, String note, Map<Integer, Long> dataSent) {
  private static final int FIGURES = 140;
  private static final int NOTE = 142;
  private static final int DATA_SENT = 144;

  /** These two limits keep a reply within one packet. */
  private static final int MAX_NOTE_LENGTH = 600;

  static final int MAX_LINKS = 400;

  /** The states. Their positions are their numbers on the wire. */
  public enum State {
    WORKING,
    DONE,
    FAILED,
    /** The router has not answered. */
    SILENT
  }

  static Progress of(State state, Map<Measure, Long> figures, String note) {
    return new Progress(state, Map.copyOf(figures), note, Map.of());
  }

  static Progress failed(String cause) {
    return of(State.FAILED, Map.of(), cause);
  }

  public long get(Measure measure) {
    return figures.getOrDefault(measure, 0L);
  }

  byte[] encode() {
    TlvWriter numbers = new TlvWriter();
    figures.forEach(
        (measure, value) -> numbers.varNumber(Order.positionOf(measure)).varNumber(value));
    TlvWriter links = new TlvWriter();
    dataSent.forEach((router, count) -> links.varNumber(router).varNumber(count));
    return new TlvWriter()
        .varNumber(Order.positionOf(state))
        .element(FIGURES, numbers)
        .text(NOTE, Ascii.truncate(note, MAX_NOTE_LENGTH, "..."))
        .element(DATA_SENT, links)
        .toBytes();
  }

  static Progress decode(TlvReader fields) {
    State state = Order.constantOf(State.values(), fields.varNumber());
    Map<Measure, Long> figures = new EnumMap<>(Measure.class);
    for (TlvReader each = fields.expect(FIGURES).children(); each.hasRemaining(); ) {
      figures.put(Order.constantOf(Measure.values(), each.varNumber()), each.varNumber());
    }
    String note = fields.expect(NOTE).text();
    Map<Integer, Long> dataSent = new HashMap<>();
    for (TlvReader each = fields.expect(DATA_SENT).children(); each.hasRemaining(); ) {
      dataSent.put((int) each.varNumber(), each.varNumber());
    }
    return new Progress(state, figures, note, dataSent);
  }
}
