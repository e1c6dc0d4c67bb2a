import { type Projection, projectionOf } from '../documents/copy.js';
import { type Condition, forEachPositive } from '../query/condition.js';
import type { PreparedSearch } from '../query/prepare.js';
import type { SchemaType } from '../schema/schema.js';
import { conditionOf } from '../search/execute.js';
import { Matcher } from '../search/matcher.js';
import type { Source } from '../search/source.js';

/** Keeps no property. */
export const BARE: Projection = new Map();

/** How the results of one search, or the children in them, are shown. */
export class Presenter {
  readonly search: PreparedSearch;
  /** How many more results get snippets. */
  snippetsLeft: number;
  private lastType: SchemaType | undefined;
  private lastProjection: Projection | undefined;
  private matchers: Map<Source, Matcher> | undefined;

  constructor(search: PreparedSearch, alreadyShown = 0) {
    this.search = search;
    this.snippetsLeft = (search.spec.snippetCount ?? 0) - alreadyShown;
  }

  projection(type: SchemaType): Projection | undefined {
    if (type !== this.lastType) {
      const paths = type.pathsIn(this.search.spec.projections);
      this.lastType = type;
      this.lastProjection = paths && (paths.length > 0 ? projectionOf(paths) : BARE);
    }
    return this.lastProjection;
  }

  matcher(source: Source): Matcher {
    this.matchers ??= new Map();
    let matcher = this.matchers.get(source);
    if (!matcher) {
      const leaves: Condition[] = [];
      forEachPositive(conditionOf(this.search, source), (leaf) => leaves.push(leaf));
      matcher = new Matcher(source.index.core.analyzer, leaves, this.search.spec, this.search.text !== undefined);
      this.matchers.set(source, matcher);
    }
    return matcher;
  }
}
