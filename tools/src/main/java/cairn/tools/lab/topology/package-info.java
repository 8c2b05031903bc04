/**
 * Builds a network from another tool's topology file or from a generator. {@code Format} recognises
 * a file, the importer for that format fills an {@code ImportedGraph}, which cleans the graph up,
 * and {@code TopologyReader} then places the caches and origins.
 */
@Internal
@NullMarked
package cairn.tools.lab.topology;

import cairn.forwarder.Internal;
import org.jspecify.annotations.NullMarked;
