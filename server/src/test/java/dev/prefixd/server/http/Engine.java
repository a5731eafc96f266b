package dev.prefixd.server.http;

import static org.openqa.selenium.net.PortProber.findFreePort;

import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.openqa.selenium.ImmutableCapabilities;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.remote.RemoteWebDriver;
import org.openqa.selenium.remote.service.DriverCommandExecutor;
import org.openqa.selenium.remote.service.DriverService;

/** Starts a headless browser from the PATH, which can reach nothing but loopback. */
enum Engine {
  CHROMIUM("browser.required") {
    @Override
    RemoteWebDriver start() {
      ChromeOptions options =
          new ChromeOptions()
              .setBinary(find("chromium", "chromium-browser", "google-chrome"))
              .addArguments(
                  "--headless",
                  "--window-size=1200,900",
                  "--disable-gpu",
                  "--disable-quic",
                  "--no-first-run",
                  "--disable-dev-shm-usage",
                  "--disable-background-networking",
                  "--disable-component-update",
                  "--disable-sync",
                  // A page that is kept whole would never have its form restored.
                  "--disable-features=BackForwardCache",
                  "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE localhost, EXCLUDE 127.0.0.1");
      if (System.getProperty("user.name").equals("root")) {
        // Chromium does not start as root with its sandbox.
        options.addArguments("--no-sandbox");
      }
      return new ChromeDriver(
          new ChromeDriverService.Builder().usingDriverExecutable(find("chromedriver")).build(),
          options);
    }
  },

  FIREFOX("firefox.required") {
    @Override
    RemoteWebDriver start() {
      Map<String, Object> preferences = new HashMap<>();
      preferences.put("network.dns.disabled", true);
      preferences.put("network.trr.mode", 5);
      preferences.put("network.proxy.type", 0);
      preferences.put("browser.region.network.url", "");
      // As in Chromium, no page is kept whole for the Back button.
      preferences.put("browser.sessionhistory.max_total_viewers", 0);
      for (String service :
          List.of(
              "app.normandy.enabled",
              "browser.safebrowsing.malware.enabled",
              "browser.safebrowsing.phishing.enabled",
              "datareporting.healthreport.uploadEnabled",
              "dom.push.connection.enabled",
              "extensions.update.enabled",
              "media.gmp-manager.updateEnabled",
              "network.captive-portal-service.enabled",
              "network.connectivity-service.enabled")) {
        preferences.put(service, false);
      }
      var options =
          Map.of(
              "binary", find("firefox-esr", "firefox").getPath(),
              "args", List.of("-headless", "--width=1200", "--height=900"),
              "prefs", preferences);
      try {
        return new RemoteWebDriver(
            new DriverCommandExecutor(new Geckodriver(find("geckodriver"), findFreePort())),
            new ImmutableCapabilities("browserName", "firefox", "moz:firefoxOptions", options));
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
  };

  /** The process, which starts and stops with its browser. */
  private static final class Geckodriver extends DriverService {
    Geckodriver(File program, int port) throws IOException {
      super(program, port, DEFAULT_TIMEOUT, List.of("--port=" + port, "--log=fatal"), Map.of());
      sendOutputTo(OutputStream.nullOutputStream());
    }

    @Override
    public String getDriverProperty() {
      return "webdriver.gecko.driver";
    }

    @Override
    protected String getDriverEnvironmentVariable() {
      return "SE_GECKODRIVER";
    }

    @Override
    protected boolean hasShutdownEndpoint() {
      return false;
    }
  }

  private final String requiredBy;

  Engine(String requiredBy) {
    this.requiredBy = requiredBy;
  }

  /** Skips the calling test if the browser or its driver is missing, unless it is required. */
  abstract RemoteWebDriver start();

  File find(String... names) {
    List<Path> found =
        Stream.of(System.getenv("PATH").split(File.pathSeparator, -1))
            .flatMap(folder -> Stream.of(names).map(name -> Path.of(folder, name)))
            .filter(Files::isExecutable)
            .toList();
    Browser.need(!found.isEmpty(), names[0] + " on the PATH", requiredBy);
    return found.get(0).toFile();
  }
}
