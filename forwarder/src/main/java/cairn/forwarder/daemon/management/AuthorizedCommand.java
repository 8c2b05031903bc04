package cairn.forwarder.daemon.management;

import cairn.forwarder.core.face.Face;
import cairn.forwarder.daemon.management.protocol.ControlField;
import cairn.forwarder.daemon.management.protocol.ControlParameters;
import cairn.forwarder.daemon.management.protocol.ControlResponse;
import cairn.forwarder.packet.Interest;
import cairn.forwarder.packet.Name;
import java.util.function.Consumer;

/**
 * A command that may be obeyed.
 *
 * @param from the face that it came in on
 * @param isRemote whether it is held to what another host may do
 * @param reply takes the one response, on the router's thread
 */
record AuthorizedCommand(
    Interest interest,
    ControlParameters parameters,
    Face from,
    boolean isRemote,
    Consumer<ControlResponse> reply) {

  /** The face that the command is about: the one that it names, or else the sender's. */
  long faceId() {
    long named = parameters.number(ControlField.FACE_ID, 0);
    return named == 0 ? from.id() : named;
  }

  Name prefix() {
    return parameters.name(ControlField.NAME);
  }
}
