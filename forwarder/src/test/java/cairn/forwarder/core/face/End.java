package cairn.forwarder.core.face;

import cairn.forwarder.core.link.Frame;
import cairn.forwarder.core.link.LinkFrame;
import cairn.forwarder.core.link.LinkHeaders;
import cairn.forwarder.core.link.QueueBudget;
import cairn.forwarder.packet.Data;
import cairn.forwarder.packet.DataBuilder;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.InterestBuilder;
import cairn.forwarder.packet.Name;
import cairn.forwarder.packet.Packet;
import cairn.forwarder.util.accounting.Counters;
import cairn.forwarder.util.accounting.Limits;
import cairn.forwarder.util.time.VirtualScheduler;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.function.LongSupplier;
import java.util.function.Predicate;

/** A face with no router behind it, over a transport that the test controls. */
public final class End implements Transport {
  /** What several ends may share. */
  public static final class Host {
    public final VirtualScheduler clock;
    public final Counters counters;
    public final Limits limits = new Limits();
    public final FaceTable faces;
    public final List<FaceTable.Event> events = new ArrayList<>();
    private final Map<Face, End> ends = new HashMap<>();

    public Host(VirtualScheduler clock) {
      this.clock = clock;
      counters = new Counters(clock);
      faces = new FaceTable(clock, counters, limits);
      faces.deliverTo(
          (face, packet, headers) ->
              ends.get(face).received.add(new Received(packet, headers, clock.now())));
      faces.addListener((face, event) -> events.add(event));
    }

    public QueueBudget budget() {
      return faces.links.budget;
    }

    public End udp() {
      return add(FaceSpec.datagram("udp://peer", "udp://self"));
    }

    public End add(FaceSpec spec) {
      End end = new End();
      faces.add(spec, Persistency.PERMANENT, end);
      ends.put(end.face, end);
      end.clock = clock;
      return end;
    }
  }

  public record Received(Packet packet, LinkHeaders headers, long at) {}

  public record Sent(byte[] bytes, Frame.Kind kind, long at) {
    public LinkFrame frame() {
      return LinkFrame.decode(bytes);
    }
  }

  public final List<Sent> sent = new ArrayList<>();
  public final List<Received> received = new ArrayList<>();
  public Face face;
  public Predicate<Sent> isLost = frame -> false;

  /** How many more frames it takes before it is full. */
  public int room = Integer.MAX_VALUE;

  public long inKernel;
  public int pathMtu = FaceSpec.UNLIMITED;
  public boolean isReading = true;
  public boolean isClosed;
  private VirtualScheduler clock;
  private Consumer<byte[]> wire = bytes -> {};

  public static Data data(String name, int contentSize) {
    byte[] content = new byte[contentSize];
    new Random(name.hashCode()).nextBytes(content);
    return new DataBuilder(Name.of(name)).content(content).build();
  }

  public static Interest interest(String name) {
    return new InterestBuilder(Name.of(name)).nonce(1).build();
  }

  /** Sends this end's frames to the other, each after the delay that is drawn for it. */
  public void wireTo(End other, LongSupplier delayNanos) {
    wire = bytes -> clock.schedule(delayNanos.getAsLong(), () -> other.face.receive(bytes));
  }

  public void send(Packet packet) {
    face.send(packet, new LinkHeaders());
  }

  public void makeRoom(int frames) {
    room = frames;
    face.resume();
  }

  public List<String> namesReceived() {
    return received.stream().map(each -> each.packet().name().toString()).toList();
  }

  public List<String> namesSent() {
    return sent.stream().map(each -> each.frame().packet().name().toString()).toList();
  }

  @Override
  public void send(Frame frame) {
    Sent copy = new Sent(frame.toBytes(), frame.kind(), clock.now());
    sent.add(copy);
    room--;
    if (!isLost.test(copy)) {
      wire.accept(copy.bytes());
    }
  }

  @Override
  public boolean isFull() {
    return room <= 0;
  }

  @Override
  public long queuedBytes() {
    return inKernel;
  }

  @Override
  public int pathMtu() {
    return pathMtu;
  }

  @Override
  public void setReading(boolean reading) {
    isReading = reading;
  }

  @Override
  public void attach(Face served) {
    face = served;
  }

  @Override
  public void close() {
    isClosed = true;
  }
}
