package cairn.tools.operations.bench;

import cairn.forwarder.core.face.Face;

/** A consumer, and the producer of the names that it asks for. */
final class Pair {
  final Face consumer;
  final Face producer;
  final PacketTemplates packets;
  int inFlight;

  Pair(Face consumer, Face producer, PacketTemplates packets) {
    this.consumer = consumer;
    this.producer = producer;
    this.packets = packets;
  }
}
