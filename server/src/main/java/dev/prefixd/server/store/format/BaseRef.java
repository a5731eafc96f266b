package dev.prefixd.server.store.format;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import dev.prefixd.server.index.Base;
import dev.prefixd.server.index.blobs.BlobStore;
import dev.prefixd.server.store.disk.FileKind;
import dev.prefixd.server.store.disk.FileNames;
import dev.prefixd.server.store.disk.StoreException;
import java.io.IOException;

/** How a checkpoint or the log names a base file, and makes sure that it has the right one. */
public record BaseRef(long id, long length, int checksum) {
  /** Finds the base that a reference names. */
  @FunctionalInterface
  public interface Resolver {
    Base open(BaseRef ref) throws IOException;
  }

  static BaseRef of(BlobStore.Blob blob) {
    return ((FileBlob) blob).ref();
  }

  static BaseRef read(CodedInputStream in) throws IOException {
    return new BaseRef(in.readFixed64(), in.readUInt64(), in.readFixed32());
  }

  void write(CodedOutputStream out) throws IOException {
    out.writeFixed64NoTag(id);
    out.writeUInt64NoTag(length);
    out.writeFixed32NoTag(checksum);
  }

  public String fileName() {
    return FileNames.base(id);
  }

  /** Opens the base in {@code blob}, which should be the file that this names. */
  public Base open(FileBlob blob) throws IOException {
    if (blob.ref().length != length || blob.ref().checksum != checksum) {
      throw StoreException.damaged(
          blob.path(), FileKind.BASE, "it is not the file that was written under this name");
    }
    try {
      return Base.open(blob);
    } catch (IOException | RuntimeException e) {
      // Opening follows some positions in the tries and segments, whose readers check none.
      throw StoreException.damaged(blob.path(), FileKind.BASE, StoreException.describe(e));
    }
  }
}
