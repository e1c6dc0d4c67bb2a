import type { SearchSpec } from '../../wire/specs.js';
import type { Highlighter } from '../core/highlighter.js';
import { type Projection, projectionOf } from '../documents/copy.js';
import type { SchemaType } from '../schema/schema.js';
import type { Execution } from '../search/execute.js';
import type { Hit, Source } from '../search/source.js';

/** Keeps no property. */
export const BARE: Projection = new Map();

/** How the results of one search, or the children in them, are shown. */
export class Presenter {
  readonly spec: SearchSpec;
  /** How many more results get snippets. */
  snippetsLeft: number;
  private readonly execution: Execution;
  private readonly hits: Hit[];
  private readonly snippetCount: number;
  private lastType: SchemaType | undefined;
  private lastProjection: Projection | undefined;
  private highlighters: Map<Source, Highlighter> | undefined;

  /** `hits` are those that it will show, in order. */
  constructor(execution: Execution, hits: Hit[], alreadyShown = 0) {
    this.execution = execution;
    this.hits = hits;
    this.spec = execution.search.spec;
    this.snippetCount = (this.spec.snippetCount ?? 0) - alreadyShown;
    this.snippetsLeft = this.snippetCount;
  }

  projection(type: SchemaType): Projection | undefined {
    if (type !== this.lastType) {
      const paths = type.pathsIn(this.spec.projections);
      this.lastType = type;
      this.lastProjection = paths && (paths.length > 0 ? projectionOf(paths) : BARE);
    }
    return this.lastProjection;
  }

  highlighter(source: Source): Highlighter {
    this.highlighters ??= new Map();
    let highlighter = this.highlighters.get(source);
    if (!highlighter) {
      const shown = this.hits.slice(0, this.snippetCount).filter((hit) => hit.source === source);
      highlighter = this.execution.on(source).highlighter(shown.map(({ doc }) => doc));
      this.highlighters.set(source, highlighter);
    }
    return highlighter;
  }
}
