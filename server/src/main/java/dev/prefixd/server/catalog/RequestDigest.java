package dev.prefixd.server.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryKey;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.List;
import java.util.zip.CRC32C;

/**
 * Hashes request ids and the changes that carry them. Checkpoints store both, so both are fixed.
 */
final class RequestDigest {
  private final MessageDigest sha256;
  private final CRC32C crc = new CRC32C();
  private final ByteBuffer number = ByteBuffer.allocate(Long.BYTES);

  RequestDigest() {
    try {
      sha256 = MessageDigest.getInstance("SHA-256");
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("every Java platform has SHA-256", e);
    }
  }

  /** The first two longs of the result stand for the id. */
  ByteBuffer hash(String requestId) {
    return ByteBuffer.wrap(sha256.digest(requestId.getBytes(UTF_8)));
  }

  /** Tells a repeat from another request that was given the same id by mistake. */
  int fingerprint(Change change) {
    crc.reset();
    add(change.index());
    if (change instanceof Change.Put put) {
      add("put");
      put.entries().forEach(this::add);
    } else if (change instanceof Change.Delete delete) {
      add("delete");
      delete.keys().forEach(this::add);
    } else if (change instanceof Change.DeletePrefix delete) {
      add(delete.all() ? "delete all" : "delete prefix");
      add(delete.prefix());
    } else if (change instanceof Change.Increment increment) {
      add("increment");
      add(increment.key());
      add(Double.doubleToLongBits(increment.delta()));
    } else if (change instanceof Change.Load load) {
      add(load.replace() ? "replace" : "load");
    } else if (change instanceof Change.CreateIndex create) {
      add("create index");
      add(create.options().matching().name());
      add(create.options().infix().name());
    } else {
      add("delete index");
    }
    return (int) crc.getValue();
  }

  private void add(Entry entry) {
    add(entry.key());
    add(Double.doubleToLongBits(entry.weight()));
    add(entry.payload().size());
    crc.update(entry.payload().asReadOnlyByteBuffer());
    add(entry.tags());
    add(entry.aliases());
  }

  private void add(EntryKey key) {
    add(key.term());
    add(key.id());
  }

  private void add(List<String> texts) {
    add(texts.size());
    texts.forEach(this::add);
  }

  private void add(String text) {
    byte[] bytes = text.getBytes(UTF_8);
    add(bytes.length);
    crc.update(bytes);
  }

  private void add(long value) {
    crc.update(number.clear().putLong(0, value));
  }
}
