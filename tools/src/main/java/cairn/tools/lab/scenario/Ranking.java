package cairn.tools.lab.scenario;

/** The figures by which a scenario may have its strategies ranked. */
public enum Ranking {
  /** The mean latency, or the mean completion time of downloads. */
  LATENCY,
  P99_LATENCY,
  HIT_RATIO,
  BYTE_HIT_RATIO,
  OBJECT_HIT_RATIO,
  LINK_LOAD,
  ORIGIN_TRAFFIC
}
