package dev.prefixd.server.trie;

import java.io.IOException;
import java.io.OutputStream;

/** Room outside the heap for the length of one job. What it hands out is good until that ends. */
public interface Scratch {
  /** Sorts more leaves than fit in memory. */
  interface Sorter {
    void add(Leaf leaf) throws IOException;

    Scan sorted() throws IOException;
  }

  interface Contents {
    void writeTo(OutputStream out) throws IOException;
  }

  Sorter newSorter();

  Bytes keep(Contents contents) throws IOException;
}
