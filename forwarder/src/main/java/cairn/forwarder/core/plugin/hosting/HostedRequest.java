package cairn.forwarder.core.plugin.hosting;

import static java.util.Objects.requireNonNull;

import cairn.forwarder.caching.Request;
import cairn.forwarder.core.link.Steering;
import cairn.forwarder.core.table.InRecord;
import cairn.forwarder.packet.Marks;
import cairn.forwarder.packet.Name;

/**
 * The {@link Request} that a caching strategy sees for an Interest. A strategy may keep a reference
 * to it, so an instance is never reused for another Interest.
 */
final class HostedRequest implements Request {
  private final InRecord record;
  private final int self;
  private final int marksTag;
  private final Marks marks;
  private boolean lookupSkipped;

  /**
   * The Interest's packet marks are shown and passed on only if a strategy with this tag wrote
   * them.
   */
  HostedRequest(InRecord record, int self, int marksTag) {
    this.record = record;
    this.self = self;
    this.marksTag = marksTag;
    marks = record.headers().marksTag == marksTag ? record.headers().marks : Marks.NONE;
    record.markOnward(marks, marksTag);
  }

  /**
   * Whether this view is still valid. It is not if the prefix's strategy or the domain has changed.
   */
  boolean isFor(int router, int tag) {
    return self == router && marksTag == tag;
  }

  boolean isLookupSkipped() {
    return lookupSkipped;
  }

  @Override
  public boolean isPrefetch() {
    return record.isPrefetch();
  }

  @Override
  public Name name() {
    return record.interest().name().withoutDigest();
  }

  @Override
  public boolean canBePrefix() {
    return record.interest().canBePrefix();
  }

  @Override
  public boolean mustBeFresh() {
    return record.interest().mustBeFresh();
  }

  @Override
  public Source source() {
    if (record.steering() != null) {
      return Source.STEERED;
    }
    return record.face().isNeighbour() ? Source.NEIGHBOUR : Source.CONSUMER;
  }

  @Override
  public int from() {
    Steering steering = record.steering();
    if (steering != null) {
      return steering.replyTo();
    }
    return record.face().isNeighbour() ? record.face().router() : self;
  }

  @Override
  public Marks marks() {
    return marks;
  }

  @Override
  public void mark(Marks value) {
    record.markOnward(requireNonNull(value), marksTag);
  }

  @Override
  public void skipLookup() {
    lookupSkipped = true;
  }
}
