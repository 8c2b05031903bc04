package cairn.forwarder.core.link;

/** Counts the traffic of one face. Bytes are those of whole frames, control traffic included. */
public final class FaceCounters {
  public long inInterests;
  public long inData;
  public long inNacks;
  public long inBytes;
  public long outInterests;
  public long outData;
  public long outNacks;
  public long outBytes;
  public long outFrames;

  /** These count what was sent, with content kept apart from the routers' own messages. */
  public long contentInterests;

  public long contentInterestBytes;
  public long contentData;
  public long contentDataBytes;
  public long controlBytes;

  /** Frames that were malformed or oversized. */
  public long inInvalid;

  /** Frames that were sent again because no Ack came, and frames that were given up. */
  public long retransmissions;

  public long losses;

  /** Packets dropped because the queue was full, and packets given a congestion mark. */
  public long queueDrops;

  public long congestionMarks;

  void countSent(Frame frame) {
    int packets = frame.isContinuation() ? 0 : 1;
    outBytes += frame.size();
    outFrames++;
    switch (frame.kind()) {
      case INTEREST -> {
        contentInterests += packets;
        contentInterestBytes += frame.size();
      }
      case DATA -> {
        contentData += packets;
        contentDataBytes += frame.size();
      }
      case CONTROL -> controlBytes += frame.size();
      case NACK, REPAIR -> {}
    }
  }
}
