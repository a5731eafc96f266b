package dev.prefixd.server.catalog;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.EntryKey;
import dev.prefixd.server.model.ValueCodec;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.List;
import java.util.zip.CRC32C;

/**
 * Hashes request ids and the changes that carry them. Checkpoints store both, so both are fixed.
 */
final class RequestDigest implements Change.Visitor<Integer, RuntimeException> {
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
    return change.accept(this);
  }

  @Override
  public Integer put(Change.Put change) {
    add(change.keepWeights() ? "put and keep weights" : "put");
    change.entries().forEach(this::add);
    return sum();
  }

  @Override
  public Integer update(Change.Update change) {
    add("update");
    change.updates().forEach(update -> add(update, ValueCodec::writeUpdate));
    return sum();
  }

  @Override
  public Integer deleteMatching(Change.DeleteMatching change) {
    add("delete matching");
    add(change.filter(), ValueCodec::writeFilter);
    return sum();
  }

  @Override
  public Integer delete(Change.Delete change) {
    add("delete");
    change.keys().forEach(this::add);
    return sum();
  }

  @Override
  public Integer deletePrefix(Change.DeletePrefix change) {
    add(change.all() ? "delete all" : "delete prefix");
    add(change.prefix());
    return sum();
  }

  @Override
  public Integer increment(Change.Increment change) {
    add("increment");
    add(change.key());
    add(Double.doubleToLongBits(change.delta()));
    return sum();
  }

  @Override
  public Integer load(Change.Load change) {
    add(change.replace() ? "replace" : "load");
    return sum();
  }

  @Override
  public Integer createIndex(Change.CreateIndex change) {
    add("create index");
    add(change.options().matching().name());
    add(change.options().infix().name());
    change.options().synonyms().forEach(this::add);
    if (change.format() > 2) {
      add(change.options(), ValueCodec::writeOptions);
    }
    return sum();
  }

  @Override
  public Integer updateIndex(Change.UpdateIndex change) {
    add("update index");
    add(String.valueOf(change.matching()));
    add(String.valueOf(change.infix()));
    List<List<String>> synonyms = change.synonyms();
    if (synonyms != null) {
      add(synonyms.size());
      synonyms.forEach(this::add);
    }
    if (change.format() > 2) {
      add(String.valueOf(change.searchFields()));
      add(String.valueOf(change.identity()));
    }
    return sum();
  }

  @Override
  public Integer deleteIndex(Change.DeleteIndex change) {
    add("delete index");
    return sum();
  }

  private int sum() {
    return (int) crc.getValue();
  }

  /** What is new since format 3 is hashed as it is stored. */
  private <T> void add(T value, ValueCodec.Writer<T> writer) {
    crc.update(ValueCodec.toBytes(value, writer));
  }

  private void add(Entry entry) {
    if (entry.format() > 2) {
      add(entry, ValueCodec::writeEntry);
      return;
    }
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
