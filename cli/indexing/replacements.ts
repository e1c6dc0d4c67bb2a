// Looks at the stored documents that the input would replace, since the ids of two tables often coincide.
import type { AppSearchSession, GenericDocument } from '../../bindings/index.js';
import { at, CommandError, quote } from '../errors.js';
import { counted } from '../output/terminal.js';
import { isReserved } from '../schema/reserved.js';
import type { Survey } from '../schema/survey.js';
import type { Choice } from './choices.js';
import type { Inspection } from './inspect.js';

const IDS_PER_REQUEST = 1000;

/** Throws if the input looks like another table, and tells which properties an update would take away. */
export async function checkReplacements(
  session: AppSearchSession,
  survey: Survey,
  { chosen }: Inspection,
  isSurelyUpdate: (id: string) => boolean,
  note: (message: string) => void,
): Promise<void> {
  if (!mayLoseProperties(survey)) return;
  const lostNames = new Set<string>();
  let losers = 0;
  for (const [namespace, choices] of chosen) {
    const ids = choices.ids.filter((id) => !isSurelyUpdate(id));
    for (let start = 0; start < ids.length; start += IDS_PER_REQUEST) {
      const { successes } = await session.getByDocumentId({
        namespace,
        ids: ids.slice(start, start + IDS_PER_REQUEST),
      });
      for (const [id, document] of successes) {
        const lost = lostProperties(document, choices.get(id) as Choice, survey);
        for (const name of lost) lostNames.add(name);
        if (lost.length > 0) losers++;
      }
    }
  }
  if (losers === 0) return;
  note(
    `the input has no ${[...lostNames].join(', ')}, so that is gone from the ${counted(losers, 'document')} that it replaced`,
  );
}

/** False for the usual update, in which the input has every stored property. */
function mayLoseProperties({ columns, declared, roots }: Survey): boolean {
  const all = [...columns.values()].flatMap((ofType) => [...ofType]);
  const lacksOne = all.some(([name, column]) => column.declared && !column.isInInput && !isReserved(name));
  return lacksOne || (declared.size > 0 && roots.size > 1);
}

function lostProperties(document: GenericDocument, choice: Choice, survey: Survey): string[] {
  const columns = survey.columnsOf(choice.schemaType);
  const names = Object.keys(document.properties).filter((name) => !isReserved(name));
  const lost = names.filter((name) => !columns.get(name)?.isInInput);
  const hasOthers = (): boolean =>
    [...columns].some(([name, { isInInput }]) => isInInput && !isReserved(name) && !names.includes(name));
  const isSameType = document.schemaType === choice.schemaType;
  if (isSameType && (lost.length < Math.max(names.length / 2, 1) || !hasOthers())) return lost;
  const cause = `the id ${quote(document.id)} is that of a stored ${document.schemaType} with ${names.slice(0, 5).join(', ')}`;
  const advice = 'Keep both with --namespace NAME, or give --replace';
  throw new CommandError(at(choice, `${cause}, which seems to be from another table. Nothing was indexed. ${advice}`));
}
