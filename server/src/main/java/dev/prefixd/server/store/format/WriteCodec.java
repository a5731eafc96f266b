package dev.prefixd.server.store.format;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import dev.prefixd.server.catalog.Change;
import dev.prefixd.server.catalog.Write;
import dev.prefixd.server.index.Base;
import dev.prefixd.server.index.blobs.BlobStore;
import dev.prefixd.server.model.Entry;
import dev.prefixd.server.model.IndexOptions;
import dev.prefixd.server.model.ValueCodec;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.List;
import java.util.function.Function;

/** Writes as bytes. They carry no version or checksum: that is up to the file that holds them. */
public final class WriteCodec {
  private static final int PUT = 1;
  private static final int DELETE = 2;
  private static final int DELETE_PREFIX = 3;
  private static final int INCREMENT = 4;
  private static final int LOAD = 5;
  private static final int CREATE_INDEX = 6;
  private static final int DELETE_INDEX = 7;
  private static final int UPDATE_INDEX = 8;

  // Since format 3.
  private static final int UPDATE_INDEX_OF_RECORDS = 9;
  private static final int UPDATE = 10;
  private static final int DELETE_MATCHING = 11;
  private static final int PUT_KEEPING_WEIGHTS = 12;
  private static final int LOAD_KEEPING_WEIGHTS = 13;

  private WriteCodec() {}

  /** Encodes any write but a Load, whose base has meaning in one folder only. */
  public static byte[] encode(Write write) {
    if (write.change() instanceof Change.Load) {
      throw new IllegalArgumentException("a Load cannot leave its folder");
    }
    return ValueCodec.toBytes(write, WriteCodec::write);
  }

  public static Write decode(ByteBuffer bytes) throws IOException {
    BaseRef.Resolver none =
        ref -> {
          throw ValueCodec.malformed("a Load names a base file");
        };
    return ValueCodec.fromBytes(bytes, in -> read(in, none));
  }

  public static byte[] encodeEntries(List<Entry> entries) {
    return ValueCodec.toBytes(
        entries, (out, all) -> ValueCodec.writeList(out, all, ValueCodec::writeEntry));
  }

  public static List<Entry> decodeEntries(ByteBuffer bytes) throws IOException {
    return ValueCodec.fromBytes(bytes, in -> ValueCodec.readList(in, ValueCodec::readEntry));
  }

  public static void write(CodedOutputStream out, Write write) throws IOException {
    out.writeUInt64NoTag(write.timeMillis());
    out.writeStringNoTag(write.requestId());
    Change change = write.change();
    out.writeStringNoTag(change.index());
    change.accept(new Fields(out));
  }

  /** Writes the kind of a change, and that kind's fields. */
  private record Fields(CodedOutputStream out)
      implements Change.Visitor<CodedOutputStream, IOException> {
    @Override
    public CodedOutputStream put(Change.Put change) throws IOException {
      out.writeUInt32NoTag(change.keepWeights() ? PUT_KEEPING_WEIGHTS : PUT);
      ValueCodec.writeList(out, change.entries(), ValueCodec::writeEntry);
      return out;
    }

    @Override
    public CodedOutputStream update(Change.Update change) throws IOException {
      out.writeUInt32NoTag(UPDATE);
      ValueCodec.writeList(out, change.updates(), ValueCodec::writeUpdate);
      return out;
    }

    @Override
    public CodedOutputStream deleteMatching(Change.DeleteMatching change) throws IOException {
      out.writeUInt32NoTag(DELETE_MATCHING);
      ValueCodec.writeFilter(out, change.filter());
      return out;
    }

    @Override
    public CodedOutputStream delete(Change.Delete change) throws IOException {
      out.writeUInt32NoTag(DELETE);
      ValueCodec.writeList(out, change.keys(), ValueCodec::writeKey);
      return out;
    }

    @Override
    public CodedOutputStream deletePrefix(Change.DeletePrefix change) throws IOException {
      out.writeUInt32NoTag(DELETE_PREFIX);
      out.writeStringNoTag(change.prefix());
      out.writeBoolNoTag(change.all());
      return out;
    }

    @Override
    public CodedOutputStream increment(Change.Increment change) throws IOException {
      out.writeUInt32NoTag(INCREMENT);
      ValueCodec.writeKey(out, change.key());
      out.writeDoubleNoTag(change.delta());
      return out;
    }

    @Override
    public CodedOutputStream load(Change.Load change) throws IOException {
      out.writeUInt32NoTag(change.keepWeights() ? LOAD_KEEPING_WEIGHTS : LOAD);
      out.writeBoolNoTag(change.replace());
      writeBase(out, change.base(), BaseRef::of);
      return out;
    }

    @Override
    public CodedOutputStream createIndex(Change.CreateIndex change) throws IOException {
      out.writeUInt32NoTag(CREATE_INDEX);
      ValueCodec.writeOptions(out, change.options());
      return out;
    }

    @Override
    public CodedOutputStream updateIndex(Change.UpdateIndex change) throws IOException {
      boolean ofRecords = change.searchFields() != null || change.identity() != null;
      out.writeUInt32NoTag(ofRecords ? UPDATE_INDEX_OF_RECORDS : UPDATE_INDEX);
      out.writeBoolNoTag(change.matching() != null);
      out.writeBoolNoTag(change.infix() != null);
      out.writeBoolNoTag(change.synonyms() != null);
      if (ofRecords) {
        out.writeBoolNoTag(change.searchFields() != null);
        out.writeBoolNoTag(change.identity() != null);
      }
      ValueCodec.writeOptions(out, change.applyTo(IndexOptions.DEFAULT));
      return out;
    }

    @Override
    public CodedOutputStream deleteIndex(Change.DeleteIndex change) throws IOException {
      out.writeUInt32NoTag(DELETE_INDEX);
      return out;
    }
  }

  static Write read(CodedInputStream in, BaseRef.Resolver bases) throws IOException {
    long timeMillis = in.readUInt64();
    String requestId = in.readStringRequireUtf8();
    String index = in.readStringRequireUtf8();
    int kind = in.readUInt32();
    Change change =
        switch (kind) {
          case PUT, PUT_KEEPING_WEIGHTS ->
              new Change.Put(index, ValueCodec.readList(in, ValueCodec::readEntry), kind != PUT);
          case UPDATE -> new Change.Update(index, ValueCodec.readList(in, ValueCodec::readUpdate));
          case DELETE_MATCHING -> new Change.DeleteMatching(index, ValueCodec.readFilter(in));
          case DELETE -> new Change.Delete(index, ValueCodec.readList(in, ValueCodec::readKey));
          case DELETE_PREFIX ->
              new Change.DeletePrefix(index, in.readStringRequireUtf8(), in.readBool());
          case INCREMENT ->
              new Change.Increment(index, ValueCodec.readKey(in), ValueCodec.readFinite(in));
          case LOAD, LOAD_KEEPING_WEIGHTS ->
              new Change.Load(index, in.readBool(), kind != LOAD, readBase(in, bases));
          case CREATE_INDEX -> new Change.CreateIndex(index, ValueCodec.readOptions(in));
          case DELETE_INDEX -> new Change.DeleteIndex(index);
          case UPDATE_INDEX -> readUpdateIndex(in, index, false);
          case UPDATE_INDEX_OF_RECORDS -> readUpdateIndex(in, index, true);
          default -> throw ValueCodec.malformed("a change is of an unknown kind");
        };
    return new Write(change, requestId, timeMillis);
  }

  private static Change readUpdateIndex(CodedInputStream in, String index, boolean ofRecords)
      throws IOException {
    boolean matching = in.readBool();
    boolean infix = in.readBool();
    boolean synonyms = in.readBool();
    boolean searchFields = ofRecords && in.readBool();
    boolean identity = ofRecords && in.readBool();
    IndexOptions options = ValueCodec.readOptions(in);
    return new Change.UpdateIndex(
        index,
        matching ? options.matching() : null,
        infix ? options.infix() : null,
        synonyms ? options.synonyms() : null,
        searchFields ? options.searchFields() : null,
        identity ? options.identity() : null);
  }

  /** A base is a reference to its file, or just its options if it is empty and has none. */
  static void writeBase(CodedOutputStream out, Base base, Function<BlobStore.Blob, BaseRef> refs)
      throws IOException {
    BlobStore.Blob blob = base.blob();
    out.writeBoolNoTag(blob != null);
    if (blob == null) {
      ValueCodec.writeOptions(out, base.options());
    } else {
      refs.apply(blob).write(out);
    }
  }

  static Base readBase(CodedInputStream in, BaseRef.Resolver bases) throws IOException {
    return in.readBool() ? bases.open(BaseRef.read(in)) : Base.empty(ValueCodec.readOptions(in));
  }
}
