package dev.prefixd.server.index.search;

import dev.prefixd.server.index.keys.EntryLeaves;
import dev.prefixd.server.index.keys.MatchableText;
import dev.prefixd.server.index.words.WordQuery;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.Span;
import dev.prefixd.server.model.Suggestion;
import dev.prefixd.server.query.StepCounter;
import dev.prefixd.server.text.Folding;
import dev.prefixd.server.trie.Leaf;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Says where the typed words match an entry: in its term, or else in the first alias that will. */
record WordLocator(WordQuery query, WordQuery.Closeness way, TextFilter wanted, StepCounter steps)
    implements Locator {
  /** Chooses among a term and its aliases. */
  interface TextFilter {
    /** Takes a text, and an array that starts with its key text. */
    boolean test(String text, byte[] key);
  }

  @Override
  public @Nullable Suggestion locate(Leaf leaf, boolean atTermStart) {
    Entry entry = EntryLeaves.decode(leaf);
    Suggestion found = within(entry, "", leaf.key());
    for (int i = 0; found == null && i < entry.aliases().size(); i++) {
      String alias = entry.aliases().get(i);
      found = within(entry, alias, MatchableText.keyText(alias, Folding.WORDS));
    }
    return found;
  }

  private @Nullable Suggestion within(Entry entry, String alias, byte[] key) {
    String text = alias.isEmpty() ? entry.term() : alias;
    steps.spend(1 + key.length / Long.BYTES);
    List<Span> spans = wanted.test(text, key) ? query.highlights(text, key, way, steps) : null;
    return spans == null ? null : new Suggestion(entry, way.edits(), alias, spans);
  }
}
