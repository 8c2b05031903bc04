/** Published schemes that follow objects, count requests on the path, or fetch ahead of demand. */
@NullMarked
package cairn.strategies.published;

import org.jspecify.annotations.NullMarked;
