package cairn.forwarder.daemon.management;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.daemon.management.protocol.ControlField;
import cairn.forwarder.daemon.management.protocol.ControlParameters;
import cairn.forwarder.daemon.management.protocol.ControlResponse;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.Name;
import java.util.function.Consumer;

/**
 * A decoded command, which is given to its module once its sender's rights have been checked.
 *
 * @param from the face that it arrived on
 * @param isConfined whether it may change only the routes of its own face, as another host's may
 * @param reply must be called once with the response, on the router's thread
 */
record AuthorizedCommand(
    Interest interest,
    ControlParameters parameters,
    Face from,
    boolean isConfined,
    Consumer<ControlResponse> reply) {

  /** Returns the id of the face that the command names, or else the sender's. */
  long faceId() {
    long named = parameters.number(ControlField.FACE_ID, 0);
    return named == 0 ? from.id() : named;
  }

  Name prefix() {
    return parameters.name(ControlField.NAME);
  }
}
