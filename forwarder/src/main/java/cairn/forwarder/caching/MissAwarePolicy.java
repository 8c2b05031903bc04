package cairn.forwarder.caching;

import cairn.forwarder.packet.Name;

/**
 * An eviction policy that also hears of the requests that the store could not answer. A router
 * whose policies do not implement this interface spends no time on reporting them.
 */
public interface MissAwarePolicy extends EvictionPolicy {
  /**
   * Called for each request in the policy's share that missed, whether or not its Data will be
   * stored. Prefetches are left out, and so are other routers' {@linkplain Route#afterSearching
   * searches}, because no requester waits for a fetch in either case.
   *
   * @param name the Interest's name, which under CanBePrefix may be shorter than the Data's
   * @param isAggregated whether the request waits for an Interest that was already pending, which
   *     the literature calls a <i>delayed hit</i>
   */
  void onMiss(Name name, boolean isAggregated);
}
