package dev.prefixd.bench.engine;

import dev.prefixd.bench.harness.Contender;
import dev.prefixd.bench.timing.Fork;
import dev.prefixd.bench.timing.Group;
import dev.prefixd.bench.timing.TimedSide;
import dev.prefixd.bench.timing.Workload;
import java.io.IOException;
import java.util.Locale;

/** What the engine benchmark times. */
enum EngineSide implements TimedSide {
  TOP(Work.TOP_TEN),
  TOP_CLICKED(Work.TOP_TEN),
  TOP_WFST(Work.TOP_TEN),
  ONE_EDIT(Work.TYPOS),
  ONE_EDIT_LUCENE(Work.TYPOS),
  SPELLING(Work.SPELLING),
  SPELLING_SYMSPELL(Work.SPELLING),
  GET(Work.MAPS),
  GET_SKIP_LIST(Work.MAPS),
  FIRST(Work.MAPS),
  FIRST_SKIP_LIST(Work.MAPS),
  PUTS(Work.PUTS),
  PUTS_SKIP_LIST(Work.PUTS),
  NO_FILTER(Work.FILTERS),
  THREE_TAGS(Work.FILTERS),
  NOT_THE_HEAVIEST(Work.FILTERS);

  private enum Work {
    TOP_TEN,
    TYPOS,
    SPELLING,
    MAPS,
    PUTS,
    FILTERS
  }

  private final Work work;

  EngineSide(Work work) {
    this.work = work;
  }

  @Override
  public Contender contender() {
    return switch (this) {
      case TOP_WFST -> Contender.peer("Lucene WFSTCompletionLookup");
      case ONE_EDIT_LUCENE -> Contender.peer("Lucene FuzzySuggester");
      case SPELLING_SYMSPELL -> Contender.peer("SymSpell");
      case GET_SKIP_LIST, FIRST_SKIP_LIST, PUTS_SKIP_LIST ->
          Contender.peer("ConcurrentSkipListMap");
      case NO_FILTER -> Contender.reference("no filter");
      default -> Contender.PREFIXD;
    };
  }

  @Override
  public Group group() {
    String name = work.name().toLowerCase(Locale.ROOT).replace('_', ' ');
    return switch (work) {
      case PUTS -> Group.bulk(name);
      case TYPOS, FILTERS -> Group.slow(name);
      default -> Group.fast(name);
    };
  }

  @Override
  public Workload prepare(Fork fork) throws IOException {
    return switch (work) {
      case TOP_TEN -> fork.shared(TopTenWork.class, TopTenWork::new).prepare(this);
      case TYPOS -> fork.shared(TypoWork.class, TypoWork::new).prepare(this);
      case SPELLING -> fork.shared(SpellingWork.class, SpellingWork::new).prepare(this);
      case MAPS -> fork.shared(MapWork.class, MapWork::new).prepare(this);
      case PUTS -> fork.shared(PutWork.class, PutWork::new).prepare(this);
      case FILTERS -> fork.shared(FilterWork.class, FilterWork::new).prepare(this);
    };
  }
}
