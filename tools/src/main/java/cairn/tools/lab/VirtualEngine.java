package cairn.tools.lab;

import static com.google.common.base.Preconditions.checkState;

import cairn.forwarder.util.time.VirtualScheduler;
import java.util.function.Consumer;

/** Hands frames over in memory, and jumps from one event to the next. */
final class VirtualEngine implements Engine {
  private final VirtualScheduler clock;

  VirtualEngine(VirtualScheduler clock) {
    this.clock = clock;
  }

  @Override
  public VirtualScheduler clock() {
    return clock;
  }

  @Override
  public Consumer<byte[]> connect(int from, int to, Consumer<byte[]> receiver) {
    return receiver;
  }

  @Override
  public boolean isIdle() {
    return true;
  }

  @Override
  public void step() {
    checkState(clock.step(), "the lab waits for something that will never happen");
  }

  @Override
  public void runUntil(long time) {
    clock.runUntil(time);
  }
}
