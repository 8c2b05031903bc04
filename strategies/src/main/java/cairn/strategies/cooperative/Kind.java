package cairn.strategies.cooperative;

/** The first byte of a message between the coordinator and the other routers. */
enum Kind {
  /** The coordinator asks for a report. */
  POLL,
  REPORT,
  PLAN,
  /** The coordinator says which plan stands. */
  STANDING,
  /** A router lacks the plan that stands. */
  LACKING,
  /** A router's demand or room has changed sharply. */
  UPSET,
  DICC_START,
  DICC_STEP,
  DICC_CHOICE
}
