package dev.prefixd.server.model;

/** The fixed limits of the contract. Sizes of text are in UTF-8 bytes. */
public final class Limits {
  public static final int MAX_MESSAGE_BYTES = 4 << 20;

  /** Also for an alias, and for the text of a query. */
  public static final int MAX_TERM_BYTES = 4096;

  public static final int MAX_ID_BYTES = 256;
  public static final int MAX_PAYLOAD_BYTES = 64 << 10;
  public static final int MAX_TAG_BYTES = 256;

  /** For an entry, and for each list of a filter. */
  public static final int MAX_TAGS = 64;

  public static final int MAX_ALIASES = 1024;

  /** For all the aliases of an entry together, so that an entry always fits a message. */
  public static final int MAX_ALIASES_BYTES = 64 * MAX_TERM_BYTES;

  /** For a term in an index of substrings. */
  public static final int MAX_SUBSTRINGS_CODE_POINTS = 256;

  /** For a query's limit and offset together. */
  public static final int MAX_SUGGESTIONS = 1000;

  public static final int MAX_EDITS = 2;

  /** For patterns and text with edits, whose matchers keep state for each code point. */
  public static final int MAX_MATCHER_CODE_POINTS = 256;

  public static final int MAX_TYPED_WORDS = 16;
  public static final int MAX_BOOSTS = 16;
  public static final double MIN_BOOST_FACTOR = 1;
  public static final double MAX_BOOST_FACTOR = 1e6;

  /** For all the synonym groups of an index together. */
  public static final int MAX_SYNONYM_WORDS = 10_000;

  public static final int MAX_SYNONYM_BYTES = 256;

  /** For one synonym of a relevance index. */
  public static final int MAX_SYNONYM_PHRASE_WORDS = 4;

  public static final double MIN_RELEVANCE_BOOST_FACTOR = 1e-6;

  public static final int MAX_FIELDS = 32;
  public static final int MAX_FIELD_NAME_BYTES = 64;
  public static final int MAX_FIELD_BYTES = 4096;

  /** For the names and values of all the fields of an entry together. */
  public static final int MAX_FIELDS_BYTES = 64 << 10;

  public static final int MAX_SEARCH_FIELDS = 8;

  public static final int MAX_UPDATES = 1000;

  /** In one message of a Write stream. */
  public static final int MAX_WRITES_PER_REQUEST = 256;

  private Limits() {}
}
