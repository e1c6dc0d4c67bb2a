// Where the forms of words match in the live documents, for one search. A document here is the list of its values.
import { allowsPath } from '../model.js';
import { remembered } from './remembered.js';

const NONE = [];

export class Matching {
  /** `documents` are all the live ones: no filter changes a statistic. */
  constructor(documents, spec) {
    this.documents = documents;
    this.spec = spec;
  }

  /** By document, for those that have any: each `{ value, start, end }`, whether or not its property may match. */
  spansByDocument = remembered(({ widthsAt }) => {
    const found = new Map();
    for (const values of this.documents) {
      for (const value of values) {
        for (let start = 0; start < value.length; start++) {
          for (const width of widthsAt(value, start)) {
            const span = { value, start, end: Math.min(start + width, value.length) };
            found.set(values, [...(found.get(values) ?? []), span]);
          }
        }
      }
    }
    return found;
  });

  allows(property, path) {
    return allowsPath(this.spec, property, property.path) && (path === undefined || path === property.path);
  }

  /** The forms of a word that match in a document, in order, each with its `spans`. */
  matchesOf({ forms, path }, values) {
    const matches = [];
    for (const form of forms) {
      const all = this.spansByDocument(form.finder).get(values) ?? NONE;
      const spans = all.filter(({ value }) => this.allows(value.property, path));
      if (spans.length > 0) matches.push({ ...form, spans });
    }
    return matches;
  }

  /** A word is as rare as the commonest of its forms that count. */
  rarityOf({ forms }) {
    const counts = forms.filter(({ setsRarity }) => setsRarity).map(({ finder }) => this.spansByDocument(finder).size);
    const n = Math.max(0, ...counts);
    return Math.log(1 + (this.documents.length - n + 0.5) / (n + 0.5));
  }
}
