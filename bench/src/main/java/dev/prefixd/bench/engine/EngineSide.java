package dev.prefixd.bench.engine;

import static dev.prefixd.bench.harness.Contender.PREFIXD;
import static dev.prefixd.bench.harness.Contender.peer;
import static dev.prefixd.bench.harness.Contender.reference;

import dev.prefixd.bench.harness.Contender;
import dev.prefixd.bench.timing.Fork;
import dev.prefixd.bench.timing.Group;
import dev.prefixd.bench.timing.TimedSide;
import dev.prefixd.bench.timing.Workload;
import java.io.IOException;
import java.util.Locale;

/** What the engine benchmark times, apart from each {@link LivedInSide}. */
enum EngineSide implements TimedSide {
  TOP(Work.TOP_TEN, reference("prefixd, exact")),
  TOP_UTF8(Work.TOP_TEN, PREFIXD),
  TOP_WFST(Work.TOP_TEN, Peers.WFST),
  TOP_NRT(Work.TOP_TEN, peer("Lucene NRTSuggester")),
  TOP_FOLDED(Work.TOP_TEN, PREFIXD),
  TOP_CLICKED(Work.TOP_TEN, PREFIXD),

  ONE_EDIT(Work.TYPOS, PREFIXD),
  ONE_EDIT_LUCENE(Work.TYPOS, Peers.FUZZY),
  TWO_EDITS(Work.TYPOS, PREFIXD),
  TWO_EDITS_LUCENE(Work.TYPOS, Peers.FUZZY),

  SPELLING(Work.SPELLING, PREFIXD),
  SPELLING_SYMSPELL(Work.SPELLING, peer("SymSpell")),

  INFIX(Work.INFIX, PREFIXD),
  INFIX_LUCENE(Work.INFIX, Peers.INFIX),

  NO_TAG(Work.TAGS, reference("prefixd, no filter")),
  RARE_TAG(Work.TAGS, PREFIXD),
  ONE_TAG(Work.TAGS, reference("prefixd, one of the two")),
  TWO_TAGS(Work.TAGS, PREFIXD),
  ONE_ANY_TAG(Work.TAGS, reference("prefixd, one of the 64")),
  ANY_TAGS(Work.TAGS, PREFIXD),

  ONE_OF_EIGHT(Work.MANY_TAGS, reference("prefixd, one of the eight")),
  FIRST_TWO_OF_EIGHT(Work.MANY_TAGS, PREFIXD),
  LAST_TWO_OF_EIGHT(Work.MANY_TAGS, PREFIXD),
  THREE_OF_EIGHT(Work.MANY_TAGS, PREFIXD),
  ONE_BUT_NOT_THE_HEAVIEST(Work.MANY_TAGS, PREFIXD),
  NONE_OF_EIGHT(Work.MANY_TAGS, reference("prefixd, no filter")),
  NOT_THE_HEAVIEST(Work.MANY_TAGS, PREFIXD),

  ALL_IDS_WORD(Work.DISTINCT, reference("prefixd, without distinct")),
  DISTINCT_WORD(Work.DISTINCT, PREFIXD),
  ALL_IDS_ALIAS(Work.DISTINCT, reference("prefixd, without distinct")),
  DISTINCT_ALIAS(Work.DISTINCT, PREFIXD),
  ALL_IDS_WORD_INDEX(Work.DISTINCT, reference("prefixd, without distinct")),
  DISTINCT_WORD_INDEX(Work.DISTINCT, PREFIXD),

  OWN_WEIGHTS(Work.EXTREMES, reference("prefixd, the corpus's weights")),
  EQUAL_WEIGHTS(Work.EXTREMES, PREFIXD),
  LIMIT_10(Work.EXTREMES, reference("prefixd, limit 10")),
  LIMIT_100(Work.EXTREMES, PREFIXD),
  LIMIT_1000(Work.EXTREMES, PREFIXD),
  SEARCH_FRESH(Work.EXTREMES, reference("prefixd, fresh")),
  SEARCH_DELETED(Work.EXTREMES, PREFIXD),

  GET(Work.MAPS, PREFIXD),
  GET_SKIP_LIST(Work.MAPS, Peers.SKIP_LIST),
  FIRST(Work.MAPS, PREFIXD),
  FIRST_UTF8(Work.MAPS, PREFIXD),
  FIRST_SKIP_LIST(Work.MAPS, Peers.SKIP_LIST),

  BUILD(Work.BUILD, PREFIXD),
  BUILD_LUCENE(Work.BUILD, Peers.WFST),
  PUTS(Work.PUTS, PREFIXD),
  PUTS_SKIP_LIST(Work.PUTS, Peers.SKIP_LIST);

  private enum Work {
    TOP_TEN,
    TYPOS,
    SPELLING,
    INFIX,
    TAGS,
    MANY_TAGS,
    DISTINCT,
    EXTREMES,
    MAPS,
    BUILD,
    PUTS
  }

  private final Work work;
  private final Contender contender;

  EngineSide(Work work, Contender contender) {
    this.work = work;
    this.contender = contender;
  }

  @Override
  public Contender contender() {
    return contender;
  }

  @Override
  public Group group() {
    String name = work.name().toLowerCase(Locale.ROOT).replace('_', ' ');
    return switch (work) {
      case BUILD, PUTS -> Group.bulk(name);
      case TYPOS, MANY_TAGS -> Group.slow(name);
      default -> Group.fast(name);
    };
  }

  @Override
  public Workload prepare(Fork fork) throws IOException {
    return switch (work) {
      case TOP_TEN -> fork.shared(TopTenWork.class, TopTenWork::new).prepare(this);
      case TYPOS -> fork.shared(TypoWork.class, TypoWork::new).prepare(this);
      case SPELLING -> fork.shared(SpellingWork.class, SpellingWork::new).prepare(this);
      case INFIX -> fork.shared(InfixWork.class, InfixWork::new).prepare(this);
      case TAGS -> fork.shared(TagWork.class, TagWork::new).prepare(this);
      case MANY_TAGS -> fork.shared(ManyTagsWork.class, ManyTagsWork::new).prepare(this);
      case DISTINCT -> fork.shared(DistinctWork.class, DistinctWork::new).prepare(this);
      case EXTREMES -> fork.shared(ExtremeWork.class, ExtremeWork::new).prepare(this);
      case MAPS -> fork.shared(MapWork.class, MapWork::new).prepare(this);
      case BUILD, PUTS -> fork.shared(BulkWork.class, BulkWork::new).prepare(this);
    };
  }

  @Override
  public int resultsPerOperation() {
    return switch (this) {
      case LIMIT_10 -> 10;
      case LIMIT_100 -> 100;
      case LIMIT_1000 -> 1000;
      default -> 1;
    };
  }
}
