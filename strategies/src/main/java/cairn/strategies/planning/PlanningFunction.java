package cairn.strategies.planning;

/** Decides which router holds which object. It runs at the coordinator, off the router's thread. */
@FunctionalInterface
public interface PlanningFunction {
  void plan(Draft draft);
}
