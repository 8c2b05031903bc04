package cairn.forwarder.daemon;

import cairn.forwarder.core.store.ContentStore;
import cairn.forwarder.core.store.common.StoreMemory;
import cairn.forwarder.core.store.disk.DiskLimits;
import cairn.forwarder.core.store.disk.FolderDevice;
import cairn.forwarder.core.store.disk.StoreFolder;
import cairn.forwarder.daemon.config.RouterConfig;
import cairn.forwarder.daemon.transport.EventLoop;
import cairn.forwarder.domain.service.SavedState;
import cairn.forwarder.router.Router;
import com.google.common.util.concurrent.Uninterruptibles;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Opens, resizes and closes the store's disk as the config says, and with it moves the place where
 * purges and pins are saved. Its methods wait for the router's thread, so that thread must not call
 * them.
 */
final class ConfiguredDisk {
  private static final Logger LOG = LoggerFactory.getLogger(ConfiguredDisk.class);

  /** This is within the 90 s that systemd allows for a stop. */
  private static final int CLOSE_SECONDS = 60;

  private final EventLoop loop;
  private final Router router;
  private final ContentStore store;
  private @Nullable FolderDevice device;
  private @Nullable List<Path> stateFiles;

  ConfiguredDisk(EventLoop loop, Router router) {
    this.loop = loop;
    this.router = router;
    this.store = router.store();
  }

  /**
   * Applies the disk's settings together with the rest. If either throws, the running disk stays.
   */
  void apply(RouterConfig config, Runnable applyTheRest) {
    Path path = config.storing().diskPath().orElse(null);
    boolean stays = path != null && device != null && device.isAt(path);
    FolderDevice opened =
        path == null || stays ? null : FolderDevice.open(path, loop::threadsNamed);
    DiskLimits limits = new DiskLimits(config.cache().options().diskBytes(), StoreMemory::ofHost);
    // A first disk opens in the same task as the sockets, so that no packet comes between.
    boolean opensAtOnce = opened != null && device == null;
    List<Path> files =
        Stream.concat(
                Stream.ofNullable(path).map(folder -> folder.resolve(StoreFolder.STATE_FILE)),
                config.storing().statePath().stream())
            .toList();
    boolean changesAtOnce = stays || device == null;
    Runnable restoreState = files.equals(stateFiles) ? () -> {} : readState(files);
    try {
      loop.run(
          () -> {
            applyTheRest.run();
            if (stays) {
              store.disk().ifPresent(disk -> disk.setLimits(limits));
            } else if (opened != null && opensAtOnce) {
              store.openDisk(opened, limits);
            }
            if (changesAtOnce) {
              restoreState.run();
            } else {
              // The old disk's file must not say that it has had the purges that come from now on.
              router.service().stopSaving();
            }
          });
    } catch (RuntimeException e) {
      if (opened != null) {
        opened.close();
      }
      throw e;
    }
    if (!stays) {
      close();
      device = opened;
    }
    if (!changesAtOnce) {
      loop.run(
          () -> {
            if (opened != null) {
              store.openDisk(opened, limits);
            }
            restoreState.run();
          });
    }
    stateFiles = files;
  }

  /** Reads the files, and returns the task that gives them to the router. It saves in the first. */
  private Runnable readState(List<Path> files) {
    if (files.isEmpty()) {
      return () -> router.service().restore(List.of(SavedState.EMPTY), text -> {});
    }
    List<SavedState> states = files.stream().map(file -> new StateFile(file).read()).toList();
    return () -> router.service().restore(states, new StateFile(files.get(0)));
  }

  /** Closes the disk once it has written everything, or abandons it if that takes too long. */
  void close() {
    if (device == null) {
      return;
    }
    CountDownLatch closed = new CountDownLatch(1);
    loop.run(() -> store.closeDisk(closed::countDown));
    if (!Uninterruptibles.awaitUninterruptibly(closed, CLOSE_SECONDS, TimeUnit.SECONDS)) {
      LOG.warn(
          "{} did not finish its writes in {} s; the last packets are lost",
          device.name(),
          CLOSE_SECONDS);
      loop.run(store::abandonDisk);
    }
    device = null;
  }
}
