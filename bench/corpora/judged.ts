// Reads a judged collection: a corpus of titles and texts, and queries that each have a set of relevant ids.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Corpus } from './texts.js';

export interface Collection {
  corpus: Corpus;
  queries: { text: string; relevant: Set<string> }[];
}

type Entry = { id: string; title: string; text: string };

/** A query's id, and that of a document that is relevant to it. */
type Judgement = [query: string, document: string];

/** What the files of either layout hold. */
interface Contents {
  documents: Entry[];
  queries: { id: string; text: string }[];
  judgements: Judgement[];
}

const SMART_FIELDS: Partial<Record<string, 'title' | 'text'>> = { T: 'title', W: 'text' };

export function readCollection(folder: string): Collection {
  if (!existsSync(folder)) throw new Error(`There is no folder ${folder}`);
  const { documents, queries, judgements } = existsSync(join(folder, 'corpus.jsonl'))
    ? readBeir(folder)
    : readSmart(folder);
  const relevant = new Map(queries.map(({ id }) => [id, new Set<string>()]));
  for (const [query, document] of judgements) relevant.get(query)?.add(document);
  const judged = queries
    .map(({ id, text }) => ({ text, relevant: relevant.get(id) ?? new Set<string>() }))
    .filter((q) => q.relevant.size);
  if (judged.length === 0) throw new Error(`No query in ${folder} has a relevant document`);
  return { corpus: { fields: ['title', 'text'], language: 'en', documents }, queries: judged };
}

function readLines(path: string): string[] {
  return readFileSync(path, 'utf8')
    .split(/\r?\n/)
    .filter((line) => line.trim());
}

/** corpus.jsonl, queries.jsonl and qrels/*.tsv, of which only test.tsv counts if it is there. */
function readBeir(folder: string): Contents {
  const records = (name: string): { _id: string | number; title?: string; text?: string }[] =>
    readLines(join(folder, name)).map((line) => JSON.parse(line));
  const splits = readdirSync(join(folder, 'qrels')).filter((name) => name.endsWith('.tsv'));
  const judgements = (splits.includes('test.tsv') ? ['test.tsv'] : splits)
    .flatMap((name) => readLines(join(folder, 'qrels', name)))
    .map((line) => line.split('\t'))
    .filter((columns) => Number(columns[2]) > 0)
    .map(([query, document]): Judgement => [query, document]);
  return {
    documents: records('corpus.jsonl').map(({ _id, title, text }) => ({
      id: String(_id),
      title: title ?? '',
      text: text ?? '',
    })),
    queries: records('queries.jsonl').map(({ _id, text }) => ({ id: String(_id), text: text ?? '' })),
    judgements,
  };
}

/** The layout of Cranfield, CISI, CACM and Medline. */
function readSmart(folder: string): Contents {
  const find = (what: string, pattern: RegExp) => {
    const name = readdirSync(folder).find((name) => pattern.test(name));
    if (!name) throw new Error(`${folder} has neither corpus.jsonl nor a SMART file of ${what}, named like ${pattern}`);
    return readLines(join(folder, name));
  };
  const documents = smartRecords(find('documents', /\.all\b/i));
  const queries = smartRecords(find('queries', /\.qry$|^query\.text$/i));
  const judgements = smartJudgements(find('judgements', /rel$|^qrels(\.text)?$/i));
  // Cranfield's judgements number the queries by position, not by their ids, which have gaps.
  const ids = new Set(queries.map(({ id }) => id));
  const isByPosition = judgements.some(([query]) => !ids.has(query));
  return {
    documents,
    queries: queries.map(({ id, title, text }, at) => ({
      id: isByPosition ? String(at + 1) : id,
      text: `${title} ${text}`.trim(),
    })),
    judgements,
  };
}

/** ".I 7" starts a record, ".T" its title and ".W" its text. Other sections are left out. */
function smartRecords(lines: string[]): Entry[] {
  const records: Entry[] = [];
  let field: 'title' | 'text' | undefined;
  for (const line of lines) {
    const [, marker, id] = /^\.([A-Z])(?:\s+(\d+))?\s*$/.exec(line) ?? [];
    if (marker === 'I') records.push({ id: String(Number(id)), title: '', text: '' });
    if (marker) field = SMART_FIELDS[marker];
    else if (field) records[records.length - 1][field] += `${line}\n`;
  }
  return records;
}

/** Rows are "query document grade" (1 to 4 are relevant), "query 0 document grade", or "query document 0 0". */
function smartJudgements(lines: string[]): Judgement[] {
  const rows = lines.map((line) => line.trim().split(/\s+/).map(Number));
  const isTrec = rows.every((row) => row.length === 4 && row[1] === 0);
  const pairs = isTrec
    ? rows.filter((row) => row[3] > 0).map(([query, , document]) => [query, document])
    : rows.filter((row) => row.length !== 3 || (row[2] >= 1 && row[2] <= 4));
  return pairs.map(([query, document]) => [String(query), String(document)]);
}
