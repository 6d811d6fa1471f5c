// jiti compiles and resolves, but it would leave .mjs, .cjs and .json files to Node, which keeps them for ever.
import { readFileSync, realpathSync } from 'node:fs';
import Module, { isBuiltin } from 'node:module';
import { dirname, isAbsolute, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { runInThisContext } from 'node:vm';
import type { createJiti, Jiti } from 'jiti';
import { builtFile } from '../../support/installation.js';

type Body = (this: unknown, ...scope: unknown[]) => unknown;
interface Instance {
  exports: unknown;
}
interface ParseFailure {
  message: string;
  line: number;
}

// The names by which jiti's output reaches its surroundings.
const SCOPE = 'exports, require, module, __filename, __dirname, jitiImport, jitiESMResolve';
const PARSE_FAILURE = 'exports.__JITI_ERROR__ = ';

// A sweep evaluates its policy for every cell, but compiles each text once.
const bodies = new Map<string, Body>();
const loaders = new Map<string, Jiti>();

const pathOf = (place: string | URL): string =>
  String(place).startsWith('file:') ? fileURLToPath(place) : String(place);

function compile(jiti: Jiti, filename: string, source: string, async: boolean): Body {
  const key = JSON.stringify([filename, source, async]);
  const known = bodies.get(key);
  if (known) return known;
  const ts = /\.[cm]?tsx?$/.test(filename);
  // Plain CommonJS stays as it is, since compiling would make it strict.
  const needsCompiling = ts || filename.endsWith('.mjs') || /\b(import|export)\b/.test(source);
  const code = needsCompiling ? jiti.transform({ filename, source, ts, async }) : source;
  if (code.startsWith(PARSE_FAILURE)) {
    const { message, line } = JSON.parse(code.slice(PARSE_FAILURE.length)) as ParseFailure;
    throw new SyntaxError(`ParseError: ${message}\n${filename}:${line}`);
  }
  const wrapped = `(${async ? 'async ' : ''}function (${SCOPE}) { ${code.replace(/^#!/, '//')}\n})`;
  const body = runInThisContext(wrapped, { filename }) as Body;
  bodies.set(key, body);
  return body;
}

/** One evaluation of a user's files. Installed packages are loaded as usual, once a process. */
class Evaluation {
  private readonly instances = new Map<string, Instance>();

  constructor(
    private readonly create: typeof createJiti,
    private readonly sources: Map<string, string>,
  ) {}

  /** The exports of a file, or with `async` perhaps a promise of them. */
  exportsOf(file: string, async: boolean): unknown {
    const known = this.instances.get(file);
    if (known) return known.exports;
    const source = this.sources.get(file) ?? readFileSync(file, 'utf8').replace(/^\ufeff/, '');
    this.sources.set(file, source);
    const isJson = file.endsWith('.json');
    const module: Instance = { exports: isJson ? JSON.parse(source) : {} };
    this.instances.set(file, module);
    if (isJson) return module.exports;
    const jiti = this.loaderOf(file);
    const running = compile(jiti, file, source, async).call(
      module.exports,
      module.exports,
      this.requireFrom(file),
      module,
      file,
      dirname(file),
      async (id: string) => await this.load(id, file, true),
      (id: string) => jiti.esmResolve(id),
    );
    return async ? Promise.resolve(running).then(() => module.exports) : module.exports;
  }

  private loaderOf(file: string): Jiti {
    const jiti = loaders.get(file) ?? this.create(file, { fsCache: false });
    loaders.set(file, jiti);
    return jiti;
  }

  private requireFrom(file: string): unknown {
    const { resolve, cache } = this.loaderOf(file) as Pick<NodeJS.Require, 'resolve' | 'cache'>;
    return Object.assign((id: string) => this.load(id, file, false), { resolve, cache });
  }

  private load(id: string, importer: string, async: boolean): unknown {
    if (id === 'module' || id === 'node:module') {
      const createRequire = (place: string | URL): unknown => this.requireFrom(pathOf(place));
      return { ...Object.fromEntries(Object.entries(Module)), createRequire };
    }
    if (isBuiltin(id)) return process.getBuiltinModule(id);
    const jiti = this.loaderOf(importer);
    if (/^(\.|#|file:)/.test(id) || isAbsolute(id)) {
      const file = realpathSync(pathOf(jiti.esmResolve(id)));
      const isInstalled =
        file.includes(`${sep}node_modules${sep}`) || file.startsWith(dirname(builtFile('index.js')) + sep);
      if (!isInstalled && /\.([cm]?[jt]sx?|json)$/.test(file)) return this.exportsOf(file, async);
    }
    return async ? jiti.import(id) : (jiti as (id: string) => unknown)(id);
  }
}

/** A function that evaluates a file and the user's files that it imports, each time anew and from the same texts. */
export async function evaluatorOf(file: string): Promise<() => unknown> {
  const { createJiti } = await import('jiti');
  const sources = new Map<string, string>();
  const real = realpathSync(file);
  return () => new Evaluation(createJiti, sources).exportsOf(real, true);
}
