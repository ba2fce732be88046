// An ESLint rule. The plugins' own pass over imports of types, and follow a #name into dist/.
// This one asks the compiler, which the type-aware rules have already started.
import { relative } from 'node:path';
import ts from 'typescript';

const importsByFile = new WeakMap();

/** The project's files that a file imports, in any way, each with the offset of its name. */
function importsOf(file, program) {
  if (!importsByFile.has(file)) {
    const options = program.getCompilerOptions();
    const imports = ts.preProcessFile(file.text).importedFiles.flatMap(({ fileName, pos }) => {
      if (!/^[.#]/.test(fileName)) return [];
      const { resolvedModule } = ts.resolveModuleName(fileName, file.fileName, options, ts.sys);
      return resolvedModule ? [{ path: resolvedModule.resolvedFileName, offset: pos }] : [];
    });
    importsByFile.set(file, imports);
  }
  return importsByFile.get(file);
}

/** A chain of imports from `path` to `goal`, if there is one. */
function findChain(path, goal, program, seen) {
  if (path === goal) return [goal];
  const file = seen.has(path) ? undefined : program.getSourceFile(path);
  seen.add(path);
  for (const next of file ? importsOf(file, program) : []) {
    const rest = findChain(next.path, goal, program, seen);
    if (rest) return [path, ...rest];
  }
  return undefined;
}

export const noImportCycle = {
  meta: { type: 'problem', messages: { cycle: 'This import leads back here: {{chain}}' } },
  create: (context) => ({
    Program(node) {
      const { program, esTreeNodeToTSNodeMap } = context.sourceCode.parserServices;
      const file = esTreeNodeToTSNodeMap.get(node);
      const seen = new Set();
      for (const { path, offset } of importsOf(file, program)) {
        const chain = findChain(path, file.fileName, program, seen);
        if (!chain) continue;
        context.report({
          messageId: 'cycle',
          loc: context.sourceCode.getLocFromIndex(offset),
          data: { chain: chain.map((step) => relative(context.cwd, step)).join(' → ') },
        });
      }
    },
  }),
};
