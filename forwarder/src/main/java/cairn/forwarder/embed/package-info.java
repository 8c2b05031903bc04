/**
 * The API for running a router inside a Java program, on real sockets. Start reading at {@link
 * EmbeddedRouter}. This is the only package of the router that uses jndn.
 */
@NullMarked
package cairn.forwarder.embed;

import org.jspecify.annotations.NullMarked;
