package cairn.forwarder.face;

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

  /** What was sent, with content told apart from the routers' own traffic. */
  public long contentInterests;

  public long contentData;
  public long contentDataBytes;
  public long controlBytes;

  /** Frames that were malformed or oversized. */
  public long inInvalid;

  void countSent(Frame frame) {
    int packets = frame.isContinuation() ? 0 : 1;
    outBytes += frame.size();
    switch (frame.kind()) {
      case INTEREST -> contentInterests += packets;
      case DATA -> {
        contentData += packets;
        contentDataBytes += frame.size();
      }
      case CONTROL -> controlBytes += frame.size();
      case NACK -> {}
    }
  }
}
