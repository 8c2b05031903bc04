package cairn.forwarder.table;

import cairn.forwarder.face.Face;

/**
 * A face that a FIB entry leads to.
 *
 * @param isManual whether it was put in the FIB directly, and so is not the RIB's to remove
 */
public record NextHop(Face face, long cost, boolean isManual) {}
