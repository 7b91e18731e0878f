import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';

const PACKAGE_FOLDER = /^.*node_modules\/((?:@[^/]+\/)?[^/]+)/;

/** The licences of the libraries that these files belong to, which must travel with the bundles. */
export function notices(files) {
  const folders = new Map(
    [...files].flatMap((file) => {
      const [folder, name] = PACKAGE_FOLDER.exec(file) ?? [];
      return folder ? [[name, folder]] : [];
    }),
  );
  const texts = [...folders.keys()].sort().map((name) => {
    const folder = folders.get(name);
    const licence = readdirSync(folder).find((file) => /^licen[cs]e/i.test(file));
    if (!licence) throw new Error(`${name} is bundled, but has no licence file`);
    return `${name}\n\n${readFileSync(join(folder, licence), 'utf8').trim()}\n`;
  });
  return { name: 'THIRD-PARTY.txt', content: texts.join(`\n${'-'.repeat(80)}\n\n`) };
}
