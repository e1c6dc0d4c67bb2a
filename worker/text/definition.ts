/** What the engine knows of a language. A program may pair it with an engine of another release, so only add to it. */
export interface Definition {
  /** Gets a word in lower case. English has none, since the core stems it. */
  stem?(word: string): string;
  /** Common endings that the stemmer removes, folded. */
  endings?: string;
  /** An ending before which a final consonant doubles: "runn" is on its way to "running". */
  afterDoubledLetter?: string;
  /** Turns the ending of a folded word into one that the stemmer knows. */
  respell?(folded: string): string;
  /** Of a pack: the words that say little about a text's subject, folded. */
  functionWords?: string;
  /** Of a pack: a hash of its code, which the build adds. */
  fingerprint?: string;
}

/** Respells by the first rule that matches. */
export function byRules(...rules: [RegExp, string][]): (folded: string) => string {
  return (folded) => {
    const rule = rules.find(([ending]) => ending.test(folded));
    return rule ? folded.replace(rule[0], rule[1]) : folded;
  };
}
