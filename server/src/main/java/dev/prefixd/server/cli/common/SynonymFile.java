package dev.prefixd.server.cli.common;

import static dev.prefixd.server.model.Limits.MAX_SYNONYM_BYTES;
import static dev.prefixd.server.model.Limits.MAX_SYNONYM_WORDS;

import com.google.common.base.Splitter;
import com.google.common.base.Utf8;
import dev.prefixd.server.cli.shell.CommandFailure;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.charset.CharacterCodingException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/**
 * Reads groups of synonyms as Solr and Elasticsearch write them: a group on each line, with commas
 * between its words. A line that starts with # is a comment.
 */
final class SynonymFile {
  private static final Splitter WORDS = Splitter.on(',').trimResults().omitEmptyStrings();

  private SynonymFile() {}

  static List<List<String>> read(Path file, boolean phrases) {
    List<List<String>> groups = new ArrayList<>();
    int words = 0;
    int number = 0;
    try (BufferedReader reader = Files.newBufferedReader(file)) {
      for (String line = reader.readLine(); line != null; line = reader.readLine()) {
        number++;
        String text = line.replace("\uFEFF", "").strip();
        if (text.isEmpty() || text.startsWith("#")) {
          continue;
        }
        List<String> group = group(text, file + ", line " + number, phrases);
        groups.add(group);
        words += group.size();
        if (words > MAX_SYNONYM_WORDS) {
          throw new CommandFailure(file + " has more words than the limit of " + MAX_SYNONYM_WORDS);
        }
      }
    } catch (CharacterCodingException e) {
      throw new CommandFailure(file + " is not UTF-8 text", e);
    } catch (IOException e) {
      throw new CommandFailure("cannot read --synonyms: " + ErrorReport.describe(e), e);
    }
    return groups;
  }

  private static List<String> group(String line, String place, boolean phrases) {
    if (line.contains("=>")) {
      throw new CommandFailure(place + ": synonyms work both ways, so write a comma for =>");
    }
    List<String> words = WORDS.splitToList(line);
    if (words.size() < 2) {
      throw new CommandFailure(place + ": a group needs two words or more, with commas between");
    }
    for (String word : words) {
      if (!phrases && word.chars().anyMatch(Character::isWhitespace)) {
        throw new CommandFailure(
            place
                + ": a synonym must be one word, and \""
                + word
                + "\" is not; a relevance index takes phrases");
      }
      if (Utf8.encodedLength(word) > MAX_SYNONYM_BYTES) {
        throw new CommandFailure(place + ": a word is over " + MAX_SYNONYM_BYTES + " bytes");
      }
    }
    return words;
  }
}
