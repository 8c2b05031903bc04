package cairn.forwarder;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Target;

/** A type in an internal package that plug-ins may rely on, as they do on {@code caching}. */
@Documented
@Target(ElementType.TYPE)
public @interface Stable {}
