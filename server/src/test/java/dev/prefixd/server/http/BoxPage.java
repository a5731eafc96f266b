package dev.prefixd.server.http;

import static dev.prefixd.server.http.Browser.MARKUP;
import static dev.prefixd.server.http.TestGateway.DATA;
import static dev.prefixd.server.http.TestGateway.FREE_PORT;
import static dev.prefixd.server.http.TestGateway.INDEXES;
import static dev.prefixd.server.http.TestGateway.json;
import static dev.prefixd.server.http.TestGateway.ok;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.gson.Gson;
import com.google.gson.JsonElement;
import com.google.gson.JsonObject;
import com.sun.net.httpserver.HttpServer;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;

/** Shows the search box in pages of another site, which has a strict security policy. */
abstract class BoxPage extends InEachBrowser {
  static final String[] PAR = {"Paris", "Parma", "Pärnu"};
  static final String SCRIPT = "<script src='SERVER/prefixd.js'></script>";

  private static final String HEAD =
      """
      <!doctype html>
      <meta charset="utf-8">
      <link rel="icon" href="data:,">
      <meta http-equiv="Content-Security-Policy" content="default-src 'none';
        img-src 'self' data:; script-src 'self' SERVER; connect-src http://127.0.0.1:*">
      """;

  /** Records the box's events, and lets a test hold back the answer to each request. */
  private static final String OBSERVE =
      """
      window.box = document.querySelector('prefixd-box');
      window.events = [];
      for (const type of ['select', 'search', 'results', 'error', 'input', 'change']) {
        box.addEventListener(type, ({ detail }) => events.push({ type, value: box.value, ...detail }));
      }
      window.held = [];
      const fetchNow = fetch;
      window.fetch = async (url, options) => {
        const { holding } = window;
        const response = await fetchNow(url, options);
        const body = await response.json();
        if (holding) {
          await new Promise((release) => held.push({ ...JSON.parse(options.body), release }));
        }
        return { ok: response.ok, status: response.status, headers: response.headers, json: () => body };
      };
      """;

  /** What the site has at each path. Any other is an empty page. */
  static final Map<String, String> files = new ConcurrentHashMap<>();

  static TestGateway gateway;
  private static HttpServer site;

  @BeforeAll
  static void startServers() throws Exception {
    site = HttpServer.create(FREE_PORT, 0);
    site.createContext(
        "/",
        exchange -> {
          String path = exchange.getRequestURI().getPath();
          byte[] content = files.getOrDefault(path, HEAD).getBytes(UTF_8);
          String type =
              path.endsWith(".js")
                  ? "text/javascript"
                  : path.endsWith(".svg") ? "image/svg+xml" : "text/html";
          exchange.getResponseHeaders().set("Content-Type", type);
          exchange.sendResponseHeaders(200, content.length);
          exchange.getResponseBody().write(content);
          exchange.close();
        });
    site.start();
    gateway = new TestGateway(options -> options.http(listingTheSite(0)));
    ok(gateway.post(INDEXES + "CreateIndex", "{\"name\":\"cities\",\"infix\":\"INFIX_WORDS\"}"));
    put(
        "cities",
        List.of(
            Map.of("term", "Paris", "weight", 4, "id", "FR", "tags", List.of("capital")),
            Map.of("term", "Parma", "weight", 3, "id", "IT"),
            Map.of("term", "Pärnu", "weight", 2),
            Map.of("term", "Perth", "weight", 1),
            Map.of("term", "Berlin"),
            Map.of("term", "東京", "aliases", List.of("とうきょう")),
            Map.of("term", "Mumbai", "aliases", List.of("Bombay")),
            Map.of("term", "𠮷野 😀 market"),
            Map.of("term", MARKUP, "aliases", List.of("x" + MARKUP), "tags", List.of(MARKUP))));
  }

  @AfterAll
  static void stopServers() throws Exception {
    site.stop(0);
    gateway.close();
  }

  static HttpSettings listingTheSite(int port) {
    var address = new InetSocketAddress(FREE_PORT.getAddress(), port);
    return new HttpSettings(address, Set.of(origin("localhost")), Set.of());
  }

  static void put(String index, List<Map<String, ?>> entries) throws Exception {
    ok(gateway.post(DATA + "Put", new Gson().toJson(Map.of("index", index, "entries", entries))));
  }

  static String origin(String host) {
    return "http://" + host + ":" + site.getAddress().getPort();
  }

  /** Opens a page that loads the script and then has this markup, and watches its box. */
  void open(String body) {
    openOnly("localhost", SCRIPT + body);
    observe();
  }

  void openOnly(String host, String body) {
    // Each page has a path of its own, or the browser would restore the last one's form.
    String path = "/page-" + files.size();
    files.put(path, (HEAD + body).replace("SERVER", gateway.uri("").toString()));
    browser.open(origin(host) + path);
  }

  void observe() {
    browser.script(OBSERVE);
  }

  /** Types, and waits for the answer to the whole text. */
  void typeAndSettle(String text) {
    browser.type(text);
    browser.awaitScript(
        "events.findLast(({ request }) => request)?.request.prefix === box.value", true);
  }

  /** Lets the held answer to a text through, once it has come. */
  void release(String prefix) {
    String answer = "held.find(({ prefix }) => prefix === " + new Gson().toJson(prefix) + ")";
    browser.awaitScript("Boolean(" + answer + ")", true);
    browser.script(answer + ".release()");
  }

  void click(int row) {
    browser.inBox("[role=option]").get(row).click();
  }

  List<JsonObject> events(String type) {
    String all = (String) browser.script("return JSON.stringify({ events })");
    return json(all).getAsJsonArray("events").asList().stream()
        .map(JsonElement::getAsJsonObject)
        .filter(event -> event.get("type").getAsString().equals(type))
        .toList();
  }
}
