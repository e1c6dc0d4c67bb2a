// The grade and quality of each kind of match, and whether its documents count towards a word's rarity.
export const GRADES = [0, 1, 2, 3, 4, 5];
export const [TYPED, RELATED, UNFINISHED, ONE_TYPO, TWO_TYPOS, INSIDE] = GRADES;

const tier = (grade, quality) => ({ grade, quality, setsRarity: false });
const counted = (grade, quality) => ({ grade, quality, setsRarity: true });

export const TIERS = {
  typed: counted(TYPED, 1),
  verbatim: tier(TYPED, 1),
  otherAccents: counted(TYPED, 0.97),
  stem: counted(TYPED, 0.95),
  otherAccentsAlone: counted(RELATED, 0.97),
  stemAlone: counted(RELATED, 0.95),
  respelt: tier(RELATED, 0.9),
  variant: counted(RELATED, 0.9),
  synonym: counted(RELATED, 0.8),
  pieces: counted(RELATED, 0.8),
  part: tier(RELATED, 0.6),
  pair: counted(RELATED, 0.6),
  completedWithAccents: tier(UNFINISHED, 0.55),
  completed: tier(UNFINISHED, 0.5),
  completedLoosely: tier(UNFINISHED, 0.4),
  completedPart: tier(UNFINISHED, 0.3),
  typo1: tier(ONE_TYPO, 0.35),
  typo1Begun: tier(ONE_TYPO, 0.25),
  misspeltKey: tier(ONE_TYPO, 0.2),
  typo2: tier(TWO_TYPOS, 0.2),
  typo2Begun: tier(TWO_TYPOS, 0.15),
  inside: tier(INSIDE, 0.1),
};

/** One way for a word to match. It `covers` that many typed words from its own on, or none if it is only a piece. */
export const form = (name, finder, covers = 1) => ({ ...TIERS[name], finder, covers });
