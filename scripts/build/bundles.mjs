import { build } from 'esbuild';

/** Every file that has gone into a bundle. */
export const bundledFiles = new Set();

export async function bundle(entry, options) {
  const common = { bundle: true, write: false, target: 'node20', logLevel: 'silent', absWorkingDir: process.cwd() };
  const { outputFiles, metafile } = await build({ entryPoints: [entry], metafile: true, ...common, ...options });
  for (const file of Object.keys(metafile.inputs)) bundledFiles.add(file);
  return outputFiles[0].text;
}

/** `moped/node` imports the checker from index.js, so that both throw errors of the same classes. */
const sharedChecker = {
  name: 'shared-checker',
  setup: ({ onResolve }) => onResolve({ filter: /^@moped\/checker$/ }, () => ({ path: './index.js', external: true })),
};

export function bundleLibraries(entries) {
  return Promise.all(
    Object.entries(entries).map(async ([name, entry]) => {
      const platform = entry.startsWith('packages/cli/') ? 'node' : 'browser';
      return {
        name: `${name}.js`,
        content: await bundle(entry, { platform, format: 'esm', plugins: [sharedChecker] }),
      };
    }),
  );
}
