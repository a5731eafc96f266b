package dev.prefixd.client;

import com.google.protobuf.MessageLite;
import dev.prefixd.v1.CountRequest;
import dev.prefixd.v1.CreateIndexRequest;
import dev.prefixd.v1.DeleteMatchingRequest;
import dev.prefixd.v1.DeleteRequest;
import dev.prefixd.v1.GetRequest;
import dev.prefixd.v1.IncrementRequest;
import dev.prefixd.v1.LoadRequest;
import dev.prefixd.v1.PutRequest;
import dev.prefixd.v1.SuggestRequest;
import dev.prefixd.v1.UpdateIndexRequest;
import dev.prefixd.v1.UpdateRequest;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Knows what a server before 1.2.0 would drop from a request, or refuse in misleading words. */
final class Features {
  private Features() {}

  /** Names what in a request needs 1.2.0, or returns null if nothing does. */
  static @Nullable String newIn(MessageLite request) {
    if (request instanceof SuggestRequest suggest) {
      return suggest.getAllWords() || suggest.hasNear() ? "all_words or near" : null;
    } else if (request instanceof PutRequest put) {
      return inEntries(put.getKeepWeights(), put.getEntriesList());
    } else if (request instanceof LoadRequest load) {
      return inEntries(load.getKeepWeights(), load.getEntriesList());
    } else if (request instanceof GetRequest get) {
      return inKey(get.getTerm(), get.getId());
    } else if (request instanceof IncrementRequest increment) {
      return inKey(increment.getTerm(), increment.getId());
    } else if (request instanceof DeleteRequest delete) {
      return inKeys(delete.getKeysList());
    } else if (request instanceof CountRequest count) {
      return count.getTagsCount() > 0 ? "counting by tag" : null;
    } else if (request instanceof UpdateRequest) {
      return "updating entries";
    } else if (request instanceof DeleteMatchingRequest) {
      return "deleting by tag";
    } else if (request instanceof CreateIndexRequest create) {
      return inOptions(create.getMatching(), create.getSearchFieldsCount(), create.getIdentity());
    } else if (request instanceof UpdateIndexRequest update) {
      return inOptions(update.getMatching(), update.getSearchFieldsCount(), update.getIdentity());
    }
    return null;
  }

  private static @Nullable String inEntries(
      boolean keepWeights, List<dev.prefixd.v1.Entry> entries) {
    for (dev.prefixd.v1.Entry entry : entries) {
      if (entry.getFieldsCount() > 0 || entry.hasLocation()) {
        return "fields or locations";
      }
    }
    return keepWeights ? "keeping weights" : null;
  }

  private static @Nullable String inKeys(List<dev.prefixd.v1.EntryKey> keys) {
    for (dev.prefixd.v1.EntryKey key : keys) {
      String feature = inKey(key.getTerm(), key.getId());
      if (feature != null) {
        return feature;
      }
    }
    return null;
  }

  private static @Nullable String inKey(String term, String id) {
    return term.isEmpty() && !id.isEmpty() ? "finding an entry by its id" : null;
  }

  private static @Nullable String inOptions(
      dev.prefixd.v1.Matching matching, int searchFields, dev.prefixd.v1.Identity identity) {
    if (matching == dev.prefixd.v1.Matching.MATCHING_RELEVANCE || searchFields > 0) {
      return "a relevance index";
    }
    return identity == dev.prefixd.v1.Identity.IDENTITY_ID ? "identity by id" : null;
  }
}
