package example;

import static org.junit.jupiter.api.Assertions.assertEquals;

import cairn.forwarder.bench.RouterExtension;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class GreeterTest {
  @RegisterExtension final RouterExtension router = new RouterExtension();

  @Test
  void greets() throws Exception {
    Greeter.serve(router.newFace());
    assertEquals("Hello, Ada", router.fetch("/hello/Ada").getContent().toString());
  }

  @Test
  void theStoreAnswersTheSecondRequest() throws Exception {
    Greeter.serve(router.newFace());
    router.fetch("/hello/Ada");
    router.fetch("/hello/Ada");
    assertEquals(1, router.get().counter("hits"));
  }
}
