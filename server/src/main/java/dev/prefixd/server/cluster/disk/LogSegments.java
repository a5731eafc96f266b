package dev.prefixd.server.cluster.disk;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.InvalidProtocolBufferException;
import dev.prefixd.server.store.disk.DiskFolder;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.CRC32C;
import org.apache.ratis.server.raftlog.segmented.SegmentedRaftLogFormat;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What Ratis's own recovery leaves undone. */
public final class LogSegments {
  private static final Logger LOG = LoggerFactory.getLogger(LogSegments.class);
  private static final Pattern NAME = Pattern.compile("log_(?:inprogress_)?(\\d+)(?:-(\\d+))?");

  private LogSegments() {}

  /**
   * Readies a log for Ratis to open.
   *
   * @param snapshot the position of the latest snapshot, or -1
   */
  public static void prepare(Path folder, long snapshot) throws IOException {
    if (!Files.isDirectory(folder)) {
      return;
    }
    List<Path> files;
    try (Stream<Path> listing = Files.list(folder)) {
      files = listing.toList();
    }
    NavigableMap<Long, Path> segments = new TreeMap<>();
    long last = -1;
    for (Path file : files) {
      Matcher name = NAME.matcher(file.getFileName().toString());
      if (name.matches()) {
        long start = Long.parseLong(name.group(1));
        segments.put(start, file);
        String end = name.group(2);
        last = Math.max(last, end != null ? Long.parseLong(end) : start + cutTornTail(file) - 1);
      }
    }
    if (last < snapshot) {
      // The node stopped while it installed the snapshot. Ratis would keep the open segment, and
      // then fail to append after the gap.
      for (Path segment : segments.values()) {
        Files.delete(segment);
      }
      DiskFolder.sync(folder);
      return;
    }
    long first = segments.isEmpty() ? 0 : segments.firstKey();
    // Ratis would wait for ever for the missing entries, and yet vote and lead.
    if (first > snapshot + 1) {
      throw new IOException(
          "the log in %s begins at position %d, and no snapshot holds what came before"
              .formatted(folder, first));
    }
  }

  /**
   * Ratis writes into space that it has filled with zeros, and takes a half-written entry there for
   * damage. Such an entry was never synced, so never acknowledged. It is told from real damage by
   * having only zeros where its checksum should be, and from there on.
   *
   * @return the number of entries, or more than any segment holds if it is damaged
   */
  private static int cutTornTail(Path segment) throws IOException {
    byte[] bytes = Files.readAllBytes(segment);
    int written = bytes.length;
    while (written > 0 && bytes[written - 1] == 0) {
      written--;
    }
    int entries = 0;
    for (int start = SegmentedRaftLogFormat.getHeaderLength(); start < written; entries++) {
      int checksumAt = checksumPosition(bytes, start);
      if (checksumAt < 0) {
        return Integer.MAX_VALUE;
      }
      CRC32C crc = new CRC32C();
      crc.update(bytes, start, checksumAt - start);
      if (ByteBuffer.wrap(bytes).getInt(checksumAt) != (int) crc.getValue()) {
        if (checksumAt < written) {
          return Integer.MAX_VALUE;
        }
        truncate(segment, start);
        break;
      }
      start = checksumAt + Integer.BYTES;
    }
    return entries;
  }

  /** An entry is a varint length, that many bytes, and a checksum. Returns -1 if it cannot be. */
  private static int checksumPosition(byte[] bytes, int start) throws IOException {
    CodedInputStream in = CodedInputStream.newInstance(bytes, start, bytes.length - start);
    try {
      int length = in.readRawVarint32();
      long position = (long) start + in.getTotalBytesRead() + length;
      return length > 0 && position + Integer.BYTES <= bytes.length ? (int) position : -1;
    } catch (InvalidProtocolBufferException e) {
      return -1;
    }
  }

  private static void truncate(Path segment, int length) throws IOException {
    try (FileChannel file = FileChannel.open(segment, StandardOpenOption.WRITE)) {
      file.truncate(length);
      file.force(true);
    }
    LOG.warn("Cut a half-written entry, which was never acknowledged, from the end of {}", segment);
  }
}
