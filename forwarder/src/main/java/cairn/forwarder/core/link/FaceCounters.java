package cairn.forwarder.core.link;

/** One face's traffic. Bytes are whole frames, control traffic included. */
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

  /** What was sent, with content told apart from the routers' own traffic. */
  public long contentInterests;

  public long contentInterestBytes;
  public long contentData;
  public long contentDataBytes;
  public long controlBytes;

  /** Frames that were malformed or oversized. */
  public long inInvalid;

  /** Frames sent again for want of an Ack, and those that never got one. */
  public long retransmissions;

  public long losses;

  /** Packets that the queue had no room for, and those given a congestion mark. */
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
