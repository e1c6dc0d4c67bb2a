import { type Address, readDatabase } from '../database.js';
import { printSchemas } from '../output/schema.js';
import { byteSize, counted, print, printable, printableJson } from '../output/terminal.js';

export function info(options: Address & { json?: boolean }): Promise<void> {
  return readDatabase(options, async (session) => {
    const { aliveDocumentsCount: documentCount, sizeBytes } = await session.getStorageInfo();
    const { version, schemas } = await session.getSchema();
    const namespaces = [...(await session.getNamespaces())].sort();
    const { database, path } = options;
    if (options.json) {
      const facts = { database, documentCount, sizeBytes, namespaces, version, schemas };
      return print(printableJson(JSON.stringify(facts, null, 2)));
    }
    print(
      printable(`Database "${database}" in ${path}: ${counted(documentCount, 'document')}, ${byteSize(sizeBytes)}`),
    );
    if (namespaces.length > 1) print(printable(`Namespaces: ${namespaces.join(', ')}`));
    print();
    printSchemas(schemas);
  });
}
