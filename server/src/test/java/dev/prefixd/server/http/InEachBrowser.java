package dev.prefixd.server.http;

import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;

/**
 * Runs a class's tests in each browser that its {@code EnumSource} names. Starting one takes
 * seconds, so all classes share it.
 */
@ParameterizedClass(name = "{0}")
abstract class InEachBrowser {
  @Parameter Engine engine;
  Browser browser;

  @RegisterExtension
  final BeforeEachCallback start =
      context ->
          browser =
              context
                  .getRoot()
                  .getStore(ExtensionContext.Namespace.create(InEachBrowser.class))
                  .getOrComputeIfAbsent(engine, Browser::new, Browser.class);

  /** A page that stayed would go on calling the port of a server that has stopped. */
  @AfterEach
  void leave() {
    if (browser != null) {
      browser.driver.get("about:blank");
    }
  }
}
