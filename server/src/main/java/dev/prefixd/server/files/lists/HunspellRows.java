package dev.prefixd.server.files.lists;

import dev.prefixd.server.files.input.Comments;
import dev.prefixd.server.files.input.FileText;
import dev.prefixd.server.files.rows.CellText;
import dev.prefixd.server.files.rows.FileRow;
import java.io.IOException;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A Hunspell or MySpell dictionary: a count, and then a word on each line, as in "apple/MS". */
public final class HunspellRows extends ListRows {
  private static final Pattern COUNT = Pattern.compile("\\d{1,9}(\\s+[#/].*|\t.*)?");
  private static final Pattern FLAGGED = Pattern.compile("[^/\\s]++/[^/\\s]++(\\s.*)?");

  /** Affix flags follow a slash that is not escaped, and grammar a tab or a field like " po:". */
  private static final Pattern END_OF_WORD = Pattern.compile("(?<=[^\\\\])/|\t| [a-z]{2}:");

  private boolean started;

  public HunspellRows(FileText text, Comments comments) {
    super(text, comments);
  }

  /** Whether a text starts with a count, and either has flags or is named as a dictionary. */
  public static boolean recognizes(String start, boolean named) {
    List<String> lines =
        start.lines().map(CellText::trim).filter(line -> !line.isEmpty()).limit(500).toList();
    if (lines.isEmpty() || !COUNT.matcher(lines.get(0)).matches()) {
      return false;
    }
    long flagged = lines.stream().filter(FLAGGED.asMatchPredicate()).count();
    boolean countFits = Long.parseLong(lines.get(0).split("\\D", 2)[0]) * 2 >= lines.size();
    return countFits && (named || (flagged > 1 && flagged * 3 >= lines.size()));
  }

  @Override
  public @Nullable FileRow next() throws IOException {
    for (String raw; (raw = text.readLine()) != null; ) {
      String line = CellText.trim(raw);
      // The format has no comments, so authors indent theirs or start them with a slash.
      if (line.isEmpty()
          || raw.startsWith("\t")
          || raw.startsWith("/")
          || comments.skips(line, text.linesRead())) {
        continue;
      }
      boolean isCount = !started && COUNT.matcher(line).matches();
      started = true;
      if (!isCount) {
        Matcher end = END_OF_WORD.matcher(line);
        String word = end.find() ? CellText.trim(line.substring(0, end.start())) : line;
        return FileRow.of(word.replace("\\/", "/"), "");
      }
    }
    return null;
  }

  @Override
  public String format() {
    return "Hunspell dictionary";
  }

  @Override
  public List<String> notes() {
    return List.of("the words were read without their affixes, so \"apples\" may be missing");
  }
}
