package dev.prefixd.server.cluster.node;

import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * What a node says of itself beyond what Ratis reports. Later releases may append fields.
 *
 * @param readableFormat the newest format of the log that its release can read
 * @param origin the id of the cluster that its flags would found
 */
public record NodeInfo(Member self, int readableFormat, String origin, Progress progress) {

  /**
   * How far a replica has come. The positions are on the scale of revisions, or -1.
   *
   * @param format the format that the log has reached
   */
  public record Progress(int format, long applied, long snapshot) {}

  public void writeTo(DataOutput out) throws IOException {
    out.writeUTF(self.toString());
    out.writeInt(readableFormat);
    out.writeUTF(origin);
    out.writeInt(progress.format());
    out.writeLong(progress.applied());
    out.writeLong(progress.snapshot());
  }

  public static NodeInfo readFrom(DataInput in) throws IOException {
    return new NodeInfo(
        Member.parse(in.readUTF()),
        in.readInt(),
        in.readUTF(),
        new Progress(in.readInt(), in.readLong(), in.readLong()));
  }
}
