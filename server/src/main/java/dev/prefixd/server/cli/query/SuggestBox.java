package dev.prefixd.server.cli.query;

import static java.util.Objects.requireNonNull;

import dev.prefixd.client.Entry;
import dev.prefixd.client.Highlight;
import dev.prefixd.client.Index;
import dev.prefixd.client.Results;
import dev.prefixd.client.Suggestion;
import dev.prefixd.server.cli.common.ErrorReport;
import dev.prefixd.server.cli.shell.Escapes;
import dev.prefixd.server.cli.shell.Output;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import org.jline.keymap.KeyMap;
import org.jline.reader.EndOfFileException;
import org.jline.reader.UserInterruptException;
import org.jline.reader.Widget;
import org.jline.reader.impl.LineReaderImpl;
import org.jline.terminal.Terminal;
import org.jline.utils.AttributedString;
import org.jline.utils.AttributedStringBuilder;
import org.jline.utils.AttributedStyle;
import org.jspecify.annotations.Nullable;

/**
 * A line editor with live suggestions below it. Typing never waits for the server. JLine's lock
 * guards the fields: keys arrive on the reading thread, and answers on the SDK's.
 */
final class SuggestBox extends LineReaderImpl {
  private final Index index;
  private final SuggestOptions queries;
  private final boolean color;
  private @Nullable String asked;
  private @Nullable CompletableFuture<Results<Suggestion>> latest;
  private List<AttributedString> shown = List.of();
  private boolean open = true;

  SuggestBox(Terminal terminal, Index index, SuggestOptions queries, boolean color)
      throws IOException {
    super(terminal, "prefixd");
    this.index = index;
    this.queries = queries;
    this.color = color;
    // The text is a query: "!" recalls no history, and a backslash or a quote is itself.
    option(Option.DISABLE_EVENT_EXPANSION, true);
    option(Option.ERASE_LINE_ON_FINISH, true);
    setVariable(BLINK_MATCHING_PAREN, 0);
    requireNonNull(getKeyMaps().get(MAIN)).bind((Widget) this::takeBest, KeyMap.ctrl('I'));
  }

  /** Returns the best entry for the text at Enter; null if there is none or the user gave up. */
  @Nullable Entry choose() {
    try {
      Suggestion best = best(readLine(index.name() + "> "));
      return best == null ? null : best.entry();
    } catch (UserInterruptException | EndOfFileException e) {
      return null;
    }
  }

  @Override
  protected void redisplay(boolean flush) {
    lock.lock();
    try {
      if (open && !buf.toString().equals(asked)) {
        ask(buf.toString());
      }
      post = open && !shown.isEmpty() ? this::fitted : null;
      super.redisplay(flush);
    } finally {
      lock.unlock();
    }
  }

  @Override
  protected void doCleanup(boolean newLine) {
    open = false;
    super.doCleanup(newLine);
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback shows failures too.
  private void ask(String text) {
    asked = text;
    if (latest != null) {
      latest.cancel(false);
    }
    long start = System.nanoTime();
    CompletableFuture<Results<Suggestion>> call = suggest(text);
    latest = call;
    call.whenCompleteAsync((found, failure) -> answer(call, found, failure, start));
  }

  private CompletableFuture<Results<Suggestion>> suggest(String text) {
    try {
      return index.suggestAsync(queries.query(text));
    } catch (RuntimeException e) {
      return CompletableFuture.failedFuture(e);
    }
  }

  @SuppressWarnings("ReferenceEquality")
  private void answer(
      CompletableFuture<?> call,
      List<Suggestion> found,
      @Nullable Throwable failure,
      long startNanos) {
    double millis = (System.nanoTime() - startNanos) / 1e6;
    lock.lock();
    try {
      if (open && call == latest) {
        shown =
            failure == null ? lines(found, millis) : List.of(status(ErrorReport.describe(failure)));
        redisplay(true);
      }
    } finally {
      lock.unlock();
    }
  }

  private boolean takeBest() {
    Suggestion best;
    try {
      best = best(buf.toString());
    } catch (RuntimeException e) {
      shown = List.of(status(ErrorReport.describe(e)));
      return false;
    }
    if (best != null) {
      buf.clear();
      buf.write(best.term());
    }
    return best != null;
  }

  /** Asks anew, since what is on the screen may answer an earlier keystroke. */
  private @Nullable Suggestion best(String text) {
    return index.suggest(queries.query(text)).stream().findFirst().orElse(null);
  }

  private List<AttributedString> lines(List<Suggestion> found, double millis) {
    List<AttributedString> lines = new ArrayList<>();
    String count = found.size() + (found.size() == 1 ? " suggestion" : " suggestions");
    lines.add(status(String.format(Locale.ROOT, "%s in %.1f ms", count, millis)));
    found.forEach(suggestion -> lines.add(line(suggestion)));
    return lines;
  }

  /** Shows the name that matched, and after it the fields that did. */
  private AttributedString line(Suggestion suggestion) {
    Entry entry = suggestion.entry();
    AttributedStringBuilder line = new AttributedStringBuilder().append("  ");
    if (suggestion.alias().isPresent()) {
      line.append(Escapes.forTerminal(entry.term())).append(" = ");
    }
    append(line, suggestion.matchedText(), suggestion.highlights());
    suggestion
        .fieldHighlights()
        .forEach(
            (name, parts) ->
                append(line.append(", "), entry.fields().getOrDefault(name, ""), parts));
    line.append(status(Output.plain(entry.weight()) + "  " + entry.id()));
    suggestion
        .distanceKm()
        .ifPresent(km -> line.append(status(String.format(Locale.ROOT, "%.1f km", km))));
    return line.toAttributedString();
  }

  private void append(AttributedStringBuilder line, String text, List<Highlight> parts) {
    AttributedStyle bold = AttributedStyle.BOLD;
    AttributedStyle matched = color ? bold.foreground(AttributedStyle.GREEN) : bold;
    int done = 0;
    for (Highlight part : parts) {
      // Two parts can share a character that folds to several, such as a ligature.
      int start = Math.max(done, part.start());
      line.append(Escapes.forTerminal(text.substring(done, start)));
      done = Math.max(start, part.end());
      line.append(Escapes.forTerminal(text.substring(start, done)), matched);
    }
    line.append(Escapes.forTerminal(text.substring(done)));
  }

  private static AttributedString status(String text) {
    return new AttributedString("  " + Escapes.forTerminal(text), AttributedStyle.DEFAULT.faint());
  }

  /** As much as the screen holds without wrapping or scrolling the input away. */
  private AttributedString fitted() {
    return AttributedString.join(
        new AttributedString("\n"),
        shown.stream()
            .limit(Math.max(1, size.getRows() - 2))
            .map(line -> line.columnSubSequence(0, Math.max(20, size.getColumns() - 1)))
            .toList());
  }
}
