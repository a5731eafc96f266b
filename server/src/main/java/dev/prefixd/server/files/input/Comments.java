package dev.prefixd.server.files.input;

import com.google.common.base.CharMatcher;
import com.google.common.base.Splitter;
import dev.prefixd.server.files.rows.CellText;
import dev.prefixd.server.files.rows.Columns;
import dev.prefixd.server.files.rows.ReadOptions;
import dev.prefixd.server.files.rows.Tally;
import dev.prefixd.server.files.rows.WrittenNumbers;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Tells comments from data. Unless the user states a marker, a comment is a marker, a space and
 * text, so "#love" and "#1 fan" are terms. In a file that opens with such comments, every other
 * marked line is one too, unless it looks like a hashtag or the file is a list of those.
 */
public final class Comments {
  private static final String USUAL_MARKER = "#";

  /** These count only in a file that starts with one. */
  private static final List<String> OTHER_MARKERS = List.of("//", ";", "%", "--");

  private static final Splitter CELLS = Splitter.on(CharMatcher.anyOf("\t,;|")).trimResults();
  private static final Pattern WEIGHT_AT_END = Pattern.compile("[\t,;|]-?\\d[\\d.,]{0,40}$");

  private static final Pattern HASHTAG = Pattern.compile("(?U)\\d.*|\\w+");

  /** Empty if the file has no comments. */
  private final String marker;

  private final boolean stated;
  private final Tally skipped = new Tally();
  private final Tally kept = new Tally();
  private boolean opensTheFile;

  /** Most of the terms start with the marker. */
  private boolean listsHashtags;

  private Comments(String marker, boolean stated) {
    this.marker = marker;
    this.stated = stated;
  }

  /** Consumes the comments at the top of a text, which would mislead the search for its format. */
  public static Comments open(FileText text, ReadOptions options) throws IOException {
    List<String> lines = text.sample().text().lines().map(CellText::trim).toList();
    String first = lines.stream().filter(line -> !line.isEmpty()).findFirst().orElse("");
    Comments comments =
        options.comments() != null
            ? new Comments(options.comments(), true)
            : new Comments(
                OTHER_MARKERS.stream().filter(first::startsWith).findFirst().orElse(USUAL_MARKER),
                false);
    List<String> terms =
        lines.stream().filter(line -> !line.isEmpty() && !comments.isProse(line)).toList();
    comments.listsHashtags =
        terms.stream().filter(comments::isMarked).filter(Comments::hasLetter).count() * 2
            > terms.size();
    for (int top; (top = comments.countAtTop(lines, options)) > 0; ) {
      comments.opensTheFile = true;
      for (String line : lines.subList(0, top)) {
        text.readLine();
        if (!line.isEmpty()) {
          comments.skipped.add(text.linesRead(), line);
        }
      }
      lines = text.sample().text().lines().map(CellText::trim).toList();
    }
    return (comments.stated || comments.opensTheFile)
        ? comments
        : new Comments(USUAL_MARKER, false);
  }

  public boolean isStated() {
    return stated;
  }

  public boolean opensTheFile() {
    return opensTheFile;
  }

  public boolean isMarked(String line) {
    return !marker.isEmpty() && line.startsWith(marker);
  }

  /** Whether a trimmed line is a comment. Counts it for the report. */
  public boolean skips(String line, long number) {
    if (!isMarked(line)) {
      return false;
    }
    boolean comment = isComment(line);
    (comment ? skipped : kept).add(number, line);
    return comment;
  }

  /** The sample with its comments made blank, but for its first line, which may be the header. */
  public FileText.Sample blankedIn(FileText.Sample sample) {
    List<String> lines = sample.text().lines().toList();
    Stream<String> rest =
        lines.stream()
            .skip(1)
            .map(line -> isComment(CellText.trim(line)) && !mayBeARow(line) ? "" : line);
    return new FileText.Sample(
        Stream.concat(lines.stream().limit(1), rest).collect(Collectors.joining("\n")),
        sample.isWhole());
  }

  public List<String> notes() {
    if (stated || skipped.isEmpty()) {
      return List.of();
    }
    List<String> notes =
        new ArrayList<>(
            skipped.note("comments were passed over in %s; --comments none keeps them"));
    notes.addAll(kept.note("the comments' marker also starts %s; --comments MARKER drops those"));
    return notes;
  }

  /** How many lines at the top are comments, or blank lines among them. */
  private int countAtTop(List<String> lines, ReadOptions options) throws IOException {
    int end = 0;
    for (int i = 0; i < lines.size(); i++) {
      String line = lines.get(i);
      if (!line.isEmpty()) {
        boolean last = i + 1 == lines.size() || !isMarked(lines.get(i + 1));
        if (!mayBeComment(line) || mayBeHeader(line, last, options) || mayBeARow(line)) {
          break;
        }
        end = i + 1;
      }
    }
    List<String> top = lines.subList(0, end);
    if (stated || opensTheFile || top.stream().anyMatch(this::isSpaced)) {
      return end;
    }
    String sentence = top.stream().filter(this::isSentence).findFirst().orElse(null);
    List<String> below = lines.subList(end, lines.size());
    boolean standsApart = !below.isEmpty() && below.stream().noneMatch(this::isMarked);
    if (sentence != null && standsApart && marker.equals(USUAL_MARKER)) {
      throw new IOException(
          "%s may be a comment or a term; pass --comments '%s' or --comments none"
              .formatted(CellText.quote(sentence), marker));
    }
    return 0;
  }

  private boolean isComment(String line) {
    return (stated || opensTheFile) ? mayBeComment(line) : isSpaced(line);
  }

  private boolean mayBeComment(String line) {
    return isMarked(line)
        && (stated
            || isProse(line)
            || line.chars().noneMatch(Character::isLetterOrDigit)
            || !(listsHashtags
                || HASHTAG.matcher(line.substring(marker.length()).strip()).matches()));
  }

  private boolean isProse(String line) {
    return isMarked(line) && (isSpaced(line) || isSentence(line));
  }

  private static boolean hasLetter(String line) {
    return line.chars().anyMatch(Character::isLetter);
  }

  /** In a frequency list, "# 120" is the count of the sign itself. */
  private boolean isSpaced(String line) {
    if (!isMarked(line)) {
      return false;
    }
    String rest = CharMatcher.anyOf(marker).trimLeadingFrom(line);
    return !rest.isEmpty()
        && Character.isWhitespace(rest.charAt(0))
        && !WrittenNumbers.isNumber(CellText.trim(rest));
  }

  private boolean isSentence(String line) {
    return CharMatcher.is(' ').countIn(line) >= 2
        && !Character.isDigit(line.charAt(marker.length()))
        && hasLetter(line);
  }

  private boolean mayBeARow(String line) {
    return !stated && WEIGHT_AT_END.matcher(line).find();
  }

  /** Many dumps put their header in the last comment above the rows. */
  private static boolean mayBeHeader(String line, boolean last, ReadOptions options) {
    List<String> cells = CELLS.splitToList(line);
    if (cells.size() < 2) {
      return false;
    }
    return Columns.hasEveryChosenName(cells, options.columns())
        || (last
            && (Boolean.TRUE.equals(options.header())
                || Columns.recognized(cells, options.columns()) > 0));
  }
}
