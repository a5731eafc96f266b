package dev.prefixd.server.index;

import dev.prefixd.server.index.blobs.BlobStore;
import dev.prefixd.server.index.blobs.ExternalSorter;
import dev.prefixd.server.index.keys.EntryLeaves;
import dev.prefixd.server.index.keys.SecondaryKeys;
import dev.prefixd.server.index.keys.Tries;
import dev.prefixd.server.index.segment.BaseSegments;
import dev.prefixd.server.index.segment.EarlySegment;
import dev.prefixd.server.index.segment.Segments;
import dev.prefixd.server.index.segment.Workspace;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.query.StepCounter;
import dev.prefixd.server.query.StopCheck;
import dev.prefixd.server.trie.Leaf;
import dev.prefixd.server.trie.Scan;
import dev.prefixd.server.trie.StreamSink;
import dev.prefixd.server.trie.Trie;
import dev.prefixd.server.trie.edit.LeafScan;
import dev.prefixd.server.trie.edit.TrieEditor;
import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.concurrent.Executor;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Writes a new base from some tries and the changes to them, in bounded memory. Every base is made
 * here. What no change touches is copied as bytes.
 */
record BaseWriter(BlobStore blobs, int sortBufferBytes, StopCheck stopCheck) {
  BaseWriter stoppingAt(StopCheck other) {
    return new BaseWriter(blobs, sortBufferBytes, other);
  }

  ExternalSorter newSorter() {
    return new ExternalSorter(blobs, sortBufferBytes);
  }

  /** A base of the same entries under other options. */
  Base reindex(Trie entries, IndexOptions options) throws IOException {
    try (BaseBuilder builder = new BaseBuilder(this, options, null)) {
      StepCounter steps = new StepCounter(stopCheck);
      for (Scan scan = entries.scan(); scan.next(); steps.spend(1)) {
        builder.addDistinct(EntryLeaves.decode(scan));
      }
      return builder.finish();
    }
  }

  /** A base of the same entries, with none pending. */
  Base compact(Contents from) throws IOException {
    return compact(from, from.options());
  }

  /** The same, under options that {@linkplain IndexOptions#storesAs store as} its own do. */
  Base compact(Contents from, IndexOptions options) throws IOException {
    return write(from.tries().with(options), from.segments(), () -> LeafScan.EMPTY, null);
  }

  /** Takes sorted puts and deletions, which it may scan more than once. */
  Base write(Contents from, Supplier<Scan> changes) throws IOException {
    return write(from.tries(), from.segments(), changes, null);
  }

  /** A base of some sorted puts, of which there must be one. A helper builds any segment. */
  Base writeNew(IndexOptions options, Supplier<Scan> puts, Executor helper) throws IOException {
    Contents empty = Contents.of(Base.empty(options));
    if (!options.matching().byWords()) {
      return write(empty, puts);
    }
    Segments none = empty.segments();
    Workspace work = new Workspace(blobs, sortBufferBytes, new StepCounter(stopCheck), helper);
    try (EarlySegment early = new EarlySegment(puts, none.analyzer(), work)) {
      return write(empty.tries(), none, puts, early);
    }
  }

  private Base write(
      Tries from, Segments segments, Supplier<Scan> changes, @Nullable EarlySegment early)
      throws IOException {
    IndexOptions options = from.options();
    StepCounter steps = new StepCounter(stopCheck);
    try (BlobStore.Writer blob = blobs.create()) {
      StreamSink out = new StreamSink(stoppable(blob));
      long entries;
      long entriesEnd;
      long tagsEnd;
      boolean[] hadFields = {from.hadFields()};
      // The two sorts share what one may use.
      try (ExternalSorter tags = new ExternalSorter(blobs, sortBufferBytes / 2);
          ExternalSorter texts = new ExternalSorter(blobs, sortBufferBytes / 2)) {
        SecondaryKeys keys = new SecondaryKeys(options, tags::add, texts::add);
        TrieEditor.Listener deriving =
            change -> {
              steps.spend(1);
              hadFields[0] = hadFields[0] || EntryLeaves.hasFields(change.value());
              derive(change, from, keys);
            };
        entries = TrieEditor.write(from.entries(), changes.get(), deriving, out);
        if (entries == 0) {
          return Base.empty(options);
        }
        entriesEnd = out.position();
        if (!Base.needsSections(options)
            && !from.hasSecondaryKeys()
            && tags.isEmpty()
            && texts.isEmpty()) {
          return finish(blob, out, entriesEnd, null, options, hadFields[0]);
        }
        TrieEditor.write(from.tags(), tags.sorted(), TrieEditor.Listener.NONE, out);
        tagsEnd = out.position();
        TrieEditor.write(from.texts(), texts.sorted(), TrieEditor.Listener.NONE, out);
      }
      long textsEnd = out.position();
      if (early != null) {
        early.writeTo(out);
      } else if (options.matching().byWords()) {
        Workspace work = new Workspace(blobs, sortBufferBytes, steps, null);
        BaseSegments.write(segments, from, changes, entries, work, out);
      }
      Base.Sections sections = new Base.Sections(tagsEnd, textsEnd, out.position());
      return finish(blob, out, entriesEnd, sections, options, hadFields[0]);
    }
  }

  private static Base finish(
      BlobStore.Writer blob,
      StreamSink out,
      long entriesEnd,
      Base.@Nullable Sections sections,
      IndexOptions options,
      boolean hadFields)
      throws IOException {
    Base.writeEnd(out, entriesEnd, sections, options, hadFields);
    out.flush();
    return Base.open(blob.finish());
  }

  /** Notes what the scan's current change does to the secondary keys. */
  private static void derive(Scan change, Tries from, SecondaryKeys keys) throws IOException {
    if (from.hasSecondaryKeys() || keys.mayExist(change.weight(), change.value())) {
      Leaf now = change.leaf();
      keys.change(from.entryOrDeletion(now.key()), now);
    }
  }

  private OutputStream stoppable(OutputStream blob) {
    return new FilterOutputStream(blob) {
      @Override
      public void write(byte[] bytes, int offset, int length) throws IOException {
        stopCheck.check();
        blob.write(bytes, offset, length);
      }
    };
  }
}
