package dev.prefixd.server.store.format;

import com.google.protobuf.CodedOutputStream;
import dev.prefixd.server.catalog.Checkpoint;
import dev.prefixd.server.store.disk.DiskFolder;
import dev.prefixd.server.store.disk.FileKind;
import dev.prefixd.server.store.disk.FileNames;
import dev.prefixd.server.store.disk.Folder;
import dev.prefixd.server.store.disk.NewFile;
import dev.prefixd.server.store.disk.SealedFile;
import dev.prefixd.server.store.disk.SealedOutput;
import java.io.IOException;
import java.nio.file.Path;

/** A checkpoint as a file, which names the base files that go with it. */
public final class CheckpointFile {
  /** Its name in a data folder. */
  public static final String NAME = FileNames.CHECKPOINT;

  private static final int BUFFER_BYTES = 1 << 16;

  /** Finds a base file by the name that it had when the checkpoint was written. */
  @FunctionalInterface
  public interface Bases {
    FileBlob open(String fileName) throws IOException;
  }

  private CheckpointFile() {}

  /** Replaces {@code file} atomically and durably. The bases must be {@link FileBlob}s. */
  public static void write(Checkpoint checkpoint, Path file) throws IOException {
    write(checkpoint, DiskFolder.around(file), file.getFileName().toString());
  }

  /** Returns the size of the file. */
  public static long write(Checkpoint checkpoint, Folder folder, String name) throws IOException {
    try (NewFile file = new NewFile(folder, name)) {
      SealedOutput sealed = new SealedOutput(FileKind.CHECKPOINT, checkpoint.format(), file);
      CodedOutputStream out = CodedOutputStream.newInstance(sealed, BUFFER_BYTES);
      CheckpointEncoder encoder = new CheckpointEncoder(checkpoint, BaseRef::of);
      for (boolean more = true; more; ) {
        more = encoder.writeNext(out);
      }
      out.flush();
      sealed.seal();
      file.commit();
      return file.size();
    }
  }

  /** Verifies the file, and that each base is the one it was written with. */
  public static Checkpoint read(Path file, Bases bases) throws IOException {
    return read(DiskFolder.around(file), file.getFileName().toString(), bases);
  }

  public static Checkpoint read(Folder folder, String name, Bases bases) throws IOException {
    try (SealedFile file = SealedFile.open(folder, name, FileKind.CHECKPOINT)) {
      return CheckpointDecoder.read(file, 0, ref -> ref.open(bases.open(ref.fileName())));
    }
  }
}
