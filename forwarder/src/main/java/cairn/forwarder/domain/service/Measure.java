package cairn.forwarder.domain.service;

/** A number that a router reports. Its position is its number on the wire. */
public enum Measure {
  /** The packets that were found, warmed, unpinned or erased. In a survey, all that are stored. */
  PACKETS,
  BYTES,
  /** How many packets the objects have when they are whole, as far as that is known. */
  SEGMENTS,
  IN_MEMORY,
  ON_DISK,
  FRESH,
  /** How long it is until the first of the fresh packets goes stale. */
  FRESH_SECONDS,
  PINNED,
  /** The objects that were found, warmed or unpinned. */
  OBJECTS,
  /** The objects that a warm knows of and has not finished. */
  OBJECTS_LEFT,
  /** Those of them whose length it does not know yet. */
  OBJECTS_WAITING,
  /** The requests that consumers made at this router. */
  REQUESTS,
  /** Those requests that a store answered, on whichever router. */
  HITS,
  ORIGIN_FETCHES,
  /** The Interests that this router's store answered, whoever sent them. */
  STORE_HITS
}
