package cairn.forwarder.core.face;

import static com.google.common.base.Preconditions.checkArgument;

import cairn.forwarder.core.link.LinkContext;
import cairn.forwarder.core.link.LinkFrame;
import cairn.forwarder.core.link.LinkService;
import cairn.forwarder.util.accounting.Counters;
import cairn.forwarder.util.accounting.Limits;
import cairn.forwarder.util.time.Scheduler;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** A router's open faces by id. Listeners hear when a face opens, closes, or goes up or down. */
public final class FaceTable {
  /** NFD's id for the face of its own management. */
  public static final long MANAGEMENT_ID = 1;

  /** NFD's id for the store, as the face that a Data came in on. */
  public static final long CONTENT_STORE_ID = 254;

  /** Lower ids are reserved for the router's internal faces. */
  public static final long FIRST_ORDINARY_ID = 256;

  /** What happened to a face. */
  public enum Event {
    CREATED,
    DESTROYED,
    UP,
    DOWN,
    /** It stays up, but {@link Face#isReachable} may have changed. */
    REACHABILITY
  }

  final LinkContext links;
  PacketReceiver receiver = (face, packet, headers) -> {};
  BiConsumer<Face, byte[]> handshakes = (face, message) -> {};

  private final Map<Long, Face> faces = new LinkedHashMap<>();
  private final List<BiConsumer<Face, Event>> listeners = new ArrayList<>();
  private long nextId = FIRST_ORDINARY_ID;

  public FaceTable(Scheduler scheduler, Counters counters, Limits limits) {
    this.links = new LinkContext(scheduler, counters, limits);
  }

  public void deliverTo(PacketReceiver packetReceiver) {
    receiver = packetReceiver;
  }

  /** Adds a listener for the messages that peers send with {@link LinkService#sendHandshake}. */
  public void onHandshake(BiConsumer<Face, byte[]> listener) {
    handshakes = handshakes.andThen(listener);
  }

  public void addListener(BiConsumer<Face, Event> listener) {
    listeners.add(listener);
  }

  public Face add(FaceSpec spec, Persistency persistency, Transport transport) {
    return add(nextId++, spec, persistency, transport);
  }

  /** Adds a local face under an id below 256, such as {@link #MANAGEMENT_ID}. */
  public Face addReserved(long id, String uri, Transport transport) {
    checkArgument(id > 0 && id < FIRST_ORDINARY_ID && !faces.containsKey(id));
    Face face = add(id, FaceSpec.local(uri), Persistency.PERMANENT, transport);
    face.link().congestion().setEnabled(false);
    return face;
  }

  /**
   * Adds the face of an application inside the router. The application gets each frame in a later
   * task, because a transport must not re-enter the pipelines.
   */
  public Face addInternal(long id, String uri, Consumer<LinkFrame> application) {
    return addReserved(
        id,
        uri,
        frame -> {
          byte[] bytes = frame.toBytes();
          links.scheduler.execute(() -> application.accept(LinkFrame.decode(bytes)));
        });
  }

  private Face add(long id, FaceSpec spec, Persistency persistency, Transport transport) {
    Face face = new Face(this, id, spec, persistency, transport);
    faces.put(id, face);
    transport.attach(face);
    announce(face, Event.CREATED);
    return face;
  }

  public @Nullable Face get(long id) {
    return faces.get(id);
  }

  /** A copy of the list of faces, oldest first. */
  public List<Face> all() {
    return List.copyOf(faces.values());
  }

  void remove(Face face) {
    faces.remove(face.id());
    announce(face, Event.DESTROYED);
  }

  void announce(Face face, Event event) {
    listeners.forEach(listener -> listener.accept(face, event));
  }
}
