// Shortens typedoc's Markdown: a row for each method, and nothing that only repeats a signature.
import { ReflectionKind } from 'typedoc';
import { MarkdownTheme } from 'typedoc-plugin-markdown';

/** The text of each type alias, as it was declared. Typedoc's own rendering drops the comments inside a union. */
export const aliasTexts = new WeakMap();

const oneLine = (text) => text.trim().replace(/\s*\n\s*/g, ' ');

function methodTable({ partials }, methods) {
  const rows = methods
    .flatMap(({ signatures }) => signatures)
    .map((signature) => {
      const title = partials.signatureTitle(signature).replace(/^> /, '');
      return `| ${oneLine(title)} | ${signature.comment ? oneLine(partials.comment(signature.comment)) : '-'} |`;
    });
  return ['| Call | Description |', '| ------ | ------ |', ...rows].join('\n');
}

function linksTo(context, references) {
  const link = (reference) => `[\`${reference.name}\`](${context.urlTo(reference.getTargetReflectionDeep())})`;
  return `This entry also exports ${references.map(link).join(', ')}.`;
}

function aliasOf({ partials }, alias) {
  return [alias.comment && partials.comment(alias.comment), `\`\`\`ts\n${aliasTexts.get(alias)}\n\`\`\``]
    .filter(Boolean)
    .join('\n\n');
}

export class CompactTheme extends MarkdownTheme {
  getRenderContext(page) {
    const context = super.getRenderContext(page);
    const { member, members } = context.partials;
    Object.assign(context.partials, {
      signatureReturns: () => '',
      inheritance: () => '',
      member: (item, options) => (aliasTexts.has(item) ? aliasOf(context, item) : member(item, options)),
      members(items, options) {
        const areAll = (kinds) => items.every((item) => item.kindOf(kinds));
        if (areAll([ReflectionKind.Method, ReflectionKind.Constructor])) return methodTable(context, items);
        if (areAll(ReflectionKind.Reference)) return linksTo(context, items);
        return members(items, options);
      },
    });
    return context;
  }

  render(page) {
    return super
      .render(page)
      .replace(/<a id="property-[^"]*"><\/a> /g, '') // Nothing links to a property.
      .replace(/^\| `\w+\.[\w.]+\??` \|.*\| - \|\n/gm, '') // The parts of a property stand in its type.
      .replaceAll('\\<`ArrayBufferLike`\\>', '')
      .replaceAll('\n***\n', '');
  }
}
