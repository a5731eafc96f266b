package dev.prefixd.examples;

import dev.prefixd.client.Entry;
import dev.prefixd.client.EntryKey;
import dev.prefixd.client.Identity;
import dev.prefixd.client.Index;
import dev.prefixd.client.IndexOptions;
import dev.prefixd.client.Matching;
import dev.prefixd.client.PrefixClient;
import dev.prefixd.client.PrefixException;
import java.io.PrintStream;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Keeps the index "products" equal to the PostgreSQL table of that name, but for the weights, which
 * start from the table and then belong to clicks. docs/reference/recipes.md says how to run it.
 *
 * <p>The triggers of postgres-sync.sql note each changed id. A round takes some notes, copies those
 * rows as they are now, and only then commits the notes' removal. So a failure on either side just
 * repeats a round, which does no harm. A cursor over times or serial numbers would skip the
 * transactions that commit late.
 */
public final class PostgresSync {
  private static final IndexOptions OPTIONS =
      IndexOptions.defaults()
          .withMatching(Matching.RELEVANCE)
          .withSearchFields("brand")
          .withIdentity(Identity.ID);

  /** Cuts texts to prefixd's limits, since one row that it refused would hold up all others. */
  private static final String ROWS =
      "SELECT id, left(name, 1000) AS name, left(brand, 1000) AS brand, left(tenant, 60) AS tenant,"
          + " sold FROM products WHERE name <> ''";

  private static final String TAKE_CHANGES =
      "DELETE FROM prefixd_changes WHERE position IN"
          + " (SELECT position FROM prefixd_changes ORDER BY position LIMIT 500) RETURNING id";

  private static final Duration PAUSE = Duration.ofMillis(250);

  private final Connection database;
  private final PrefixClient client;
  private final Index index;
  private final PrintStream log;

  private PostgresSync(Connection database, PrefixClient client, PrintStream log) {
    this.database = database;
    this.client = client;
    this.index = client.index("products").withKeepWeights(true);
    this.log = log;
  }

  public static void main(String[] args) throws InterruptedException {
    if (args.length != 2) {
      System.err.println("usage: PostgresSync JDBC_URL HOST:PORT");
      System.exit(2);
    }
    run(args[0], args[1], System.err);
  }

  /** Runs until the thread is interrupted, and connects anew after any failure. */
  static void run(String url, String servers, PrintStream log) throws InterruptedException {
    while (true) {
      try (Connection database = DriverManager.getConnection(url);
          PrefixClient client = PrefixClient.connect(servers)) {
        new PostgresSync(database, client, log).follow();
      } catch (SQLException | PrefixException | UnreadableRow e) {
        log.println("will try again: " + e.getMessage());
      }
      Thread.sleep(4 * PAUSE.toMillis());
    }
  }

  private void follow() throws SQLException, InterruptedException {
    // A second copy of this program waits here, or it could put an older row after a newer one.
    execute("SELECT pg_advisory_lock(hashtext('prefixd_changes'))");
    boolean resumes = canResume();
    database.setAutoCommit(false);
    if (!resumes) {
      loadAll();
      commit();
    }
    while (true) {
      // This read fails if the server has lost the index, or writes that this client has seen.
      index.info();
      if (copyChanges()) {
        commit();
      } else {
        database.rollback();
        Thread.sleep(PAUSE.toMillis());
      }
    }
  }

  /** False at the first start, and when the server has restarted empty or from a backup. */
  private boolean canResume() throws SQLException {
    boolean exists = client.listIndexes().stream().anyMatch(one -> one.name().equals(index.name()));
    try (Statement query = database.createStatement();
        ResultSet saved = query.executeQuery("SELECT revision FROM prefixd_progress")) {
      if (exists && saved.next() && saved.getLong("revision") <= client.revision()) {
        return true;
      }
    }
    execute("DELETE FROM prefixd_progress");
    client.createIndexIfAbsent(index.name(), OPTIONS);
    return false;
  }

  private void loadAll() throws SQLException {
    execute("DELETE FROM prefixd_changes");
    try (Statement query = database.createStatement()) {
      query.setFetchSize(1000);
      ResultSet rows = query.executeQuery(ROWS);
      Stream<Entry> entries = Stream.generate(() -> next(rows)).takeWhile(Objects::nonNull);
      log.println("loaded " + index.replaceAll(entries).loaded() + " products");
    }
  }

  /** Returns false if nothing has changed. */
  private boolean copyChanges() throws SQLException {
    Set<String> ids = new HashSet<>();
    try (Statement query = database.createStatement();
        ResultSet changes = query.executeQuery(TAKE_CHANGES)) {
      while (changes.next()) {
        String id = changes.getString("id");
        if (id == null) {
          loadAll();
          return true;
        }
        ids.add(id);
      }
    }
    if (!ids.isEmpty()) {
      copy(ids);
    }
    return !ids.isEmpty();
  }

  private void copy(Set<String> ids) throws SQLException {
    List<Entry> present = new ArrayList<>();
    Set<String> gone = new HashSet<>(ids);
    try (PreparedStatement query = database.prepareStatement(ROWS + " AND id = ANY (?)")) {
      query.setArray(1, database.createArrayOf("bigint", ids.toArray()));
      ResultSet rows = query.executeQuery();
      for (Entry entry = next(rows); entry != null; entry = next(rows)) {
        present.add(entry);
        gone.remove(entry.id());
      }
    }
    index.putAll(present);
    index.deleteAll(gone.stream().map(EntryKey::ofId).toList());
  }

  private void commit() throws SQLException {
    execute("DELETE FROM prefixd_progress");
    execute("INSERT INTO prefixd_progress VALUES (" + client.revision() + ")");
    database.commit();
  }

  private void execute(String sql) throws SQLException {
    try (Statement statement = database.createStatement()) {
      statement.execute(sql);
    }
  }

  /** The entry for the next row, or null at the end. */
  private static @Nullable Entry next(ResultSet rows) {
    try {
      if (!rows.next()) {
        return null;
      }
      Entry entry =
          Entry.of(rows.getString("name"), rows.getDouble("sold"))
              .withId(rows.getString("id"))
              .withTags("tenant:" + rows.getString("tenant"));
      String brand = rows.getString("brand");
      return brand == null ? entry : entry.withField("brand", brand);
    } catch (SQLException e) {
      throw new UnreadableRow(e);
    }
  }

  /** Carries a failure out of a load's stream, which it also aborts. */
  private static final class UnreadableRow extends RuntimeException {
    private static final long serialVersionUID = 1;

    UnreadableRow(SQLException cause) {
      super(cause.getMessage(), cause);
    }
  }
}
