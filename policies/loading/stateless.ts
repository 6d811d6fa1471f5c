// Tells from a policy's text that it has nowhere to keep anything between turns. In doubt, the answer is no.
import { parse } from '@babel/parser';
import { CONTEXT_FUNCTIONS } from '../policy.js';

interface Syntax {
  type: string;
  [key: string]: unknown;
}

/** Globals that hold nothing and give the same every time, but for `Math.random`. */
const PURE_GLOBALS = new Set(
  `Array Boolean Error Float64Array Infinity Int32Array JSON Map Math NaN Number Object RangeError Set String
  TypeError isFinite isNaN parseFloat parseInt undefined`.split(/\s+/),
);
const LASTING_NAMES = new Set([...PURE_GLOBALS, ...CONTEXT_FUNCTIONS]);
const MODULE_SCOPE = new Set(['require', 'module', 'exports', 'arguments']);
const IMPURE =
  /^(ThisExpression|Import|ImportExpression|MetaProperty|Class.*|TSEnumDeclaration|TSModuleDeclaration)$/;
const FUNCTIONS = /^(FunctionDeclaration|FunctionExpression|ArrowFunctionExpression|ObjectMethod)$/;
const TYPES = /^(TSTypeAliasDeclaration|TSInterfaceDeclaration|EmptyStatement)$/;
const CASTS = /^TS(As|Satisfies|NonNull)Expression$/;
const READING_METHODS =
  /^(at|concat|get|has|includes|indexOf|join|slice|toReversed|toSorted|map|filter|find|findIndex|some|every)$/;
const NO_CODE = /^(typeAnnotation|typeParameters|returnType|\w+Comments)$/;

const isSyntax = (value: unknown): value is Syntax =>
  typeof (value as Partial<Syntax> | null)?.type === 'string';
const listOf = (value: unknown): Syntax[] => [value].flat().filter(isSyntax);
const nameOf = (value: unknown): string =>
  isSyntax(value) && value.type === 'Identifier' ? String(value.name) : '';

function uncast(node: Syntax): Syntax {
  return CASTS.test(node.type) ? uncast(node.expression as Syntax) : node;
}

/** Whether the value is written out: numbers, texts, functions, and lists and objects of those. */
function isWrittenOut(node: Syntax): boolean {
  const { type, elements, properties, value, computed } = uncast(node);
  if (type === 'ArrayExpression') return listOf(elements).every(isWrittenOut);
  if (type === 'ObjectExpression') return listOf(properties).every(isWrittenOut);
  if (type === 'ObjectProperty') return !computed && isWrittenOut(value as Syntax);
  return FUNCTIONS.test(type) || isPrimitive(node);
}

/** A name counts too: if it stands for an object or a function, it may not be used so. */
function isPrimitive(node: Syntax): boolean {
  const { type, argument, left, right, expressions } = uncast(node);
  if (type === 'TemplateLiteral') return listOf(expressions).every(isPrimitive);
  if (type === 'UnaryExpression' || type === 'BinaryExpression')
    return listOf([argument, left, right]).every(isPrimitive);
  return /^(Numeric|String|Boolean|Null)Literal$|^Identifier$/.test(type);
}

/** A list, object, Set or Map with nothing but numbers and texts in it, so that reading it hands out no object. */
function isTable(node: Syntax): boolean {
  const { type, elements, properties, callee, arguments: given } = uncast(node);
  if (type === 'ArrayExpression') return listOf(elements).every(isPrimitive);
  // Only under these two keys may a name stand for a function or an object.
  const isEntry = ({ key, value, computed }: Syntax): boolean =>
    !computed && isSyntax(value) && isPrimitive(value) && !/^(configure|parameters)$/.test(nameOf(key));
  if (type === 'ObjectExpression') return listOf(properties).every(isEntry);
  if (nameOf(callee) === 'Map')
    return listOf(given).every(
      (pairs) => pairs.type === 'ArrayExpression' && listOf(pairs.elements).every(isTable),
    );
  const isFrozen =
    isSyntax(callee) && nameOf(callee.object) === 'Object' && nameOf(callee.property) === 'freeze';
  return (nameOf(callee) === 'Set' || isFrozen) && listOf(given).every(isTable);
}

/** The top level's names that could carry state: functions have properties, and objects have members. */
interface TopLevel {
  functions: Set<string>;
  objects: Set<string>;
  /** Those of the objects that are harmless as long as they are only read. */
  tables: Set<string>;
  /** The values, and the default export unless that is only a name. */
  code: Syntax[];
}

/** A top-level object may name another as its `parameters`, since no turn can reach either. */
function withoutParameters(node: Syntax): Syntax {
  const object = uncast(node);
  if (object.type !== 'ObjectExpression') return node;
  const isNamed = ({ key, value }: Syntax): boolean => nameOf(key) === 'parameters' && nameOf(value) !== '';
  return { ...object, properties: listOf(object.properties).filter((each) => !isNamed(each)) };
}

function addStatement(statement: Syntax, top: TopLevel): boolean {
  const { type, declaration, declarations, kind, importKind, exportKind, specifiers } = statement;
  if (TYPES.test(type) || importKind === 'type' || exportKind === 'type') return true;
  if (type === 'ImportDeclaration') {
    // Where none of the names is used as a value, only types are imported.
    for (const { local } of listOf(specifiers)) top.objects.add(nameOf(local));
    return listOf(specifiers).length > 0;
  }
  if (type === 'ExportNamedDeclaration') return isSyntax(declaration) && addStatement(declaration, top);
  if (type === 'ExportDefaultDeclaration') {
    if (!nameOf(uncast(declaration as Syntax))) top.code.push(withoutParameters(declaration as Syntax));
    return isWrittenOut(declaration as Syntax);
  }
  if (type === 'FunctionDeclaration') {
    top.functions.add(nameOf(statement.id));
    top.code.push({ ...statement, id: undefined });
    return true;
  }
  if (type !== 'VariableDeclaration' || kind !== 'const') return false;
  return listOf(declarations).every(({ id, init }) => {
    if (!nameOf(id) || !isSyntax(init) || !(isWrittenOut(init) || isTable(init))) return false;
    if (isTable(init)) top.tables.add(nameOf(id));
    if (FUNCTIONS.test(uncast(init).type)) top.functions.add(nameOf(id));
    else if (!isPrimitive(init)) top.objects.add(nameOf(id));
    top.code.push(withoutParameters(init));
    return true;
  });
}

/** Whether only the entries are reached of a table that stands under this key of its parent. */
function opensTable({ type, operator, callee }: Syntax, key: string): boolean {
  if (key === 'right') return /^For(In|Of)Statement$/.test(type) || operator === 'in';
  if (key !== 'arguments') return key === 'object' || type === 'SpreadElement';
  const { object, property } = callee as Syntax;
  return nameOf(object) === 'Object' && /^(keys|values|entries)$/.test(nameOf(property));
}

/** Whether a name may stand under this key of its parent. Scopes are ignored, which can only refuse too much. */
function isAllowed(name: string, parent: Syntax, key: string, top: TopLevel): boolean {
  if ((key === 'property' || key === 'key') && !parent.computed) return true;
  const isCalled = key === 'callee';
  // A function may also be handed to a method such as `sort`, or be the policy's `configure`.
  const isCallback = key === 'arguments' && (parent.callee as Syntax).type === 'MemberExpression';
  if (top.functions.has(name)) return isCalled || isCallback || nameOf(parent.key) === 'configure';
  if (name === 'Math') return key === 'object' && !parent.computed && nameOf(parent.property) !== 'random';
  if (top.tables.has(name)) return opensTable(parent, key);
  if (top.objects.has(name) || MODULE_SCOPE.has(name)) return false;
  return PURE_GLOBALS.has(name) || !(name in globalThis);
}

/** A global, or a function of the context, lasts longer than a turn. */
function isMemberOfShared({ object }: Syntax): boolean {
  if (!isSyntax(object)) return false;
  const name = nameOf(uncast(object)) || nameOf(uncast(object).property);
  return LASTING_NAMES.has(name) || isMemberOfShared(uncast(object));
}

/** Whether this is a member of a table, or a pattern that assigns to one. */
function isInTable(target: Syntax, top: TopLevel): boolean {
  const { type, object, elements, properties, value, left, argument } = uncast(target);
  if (type.endsWith('MemberExpression')) return top.tables.has(nameOf(uncast(object as Syntax)));
  return [elements, properties, value, left, argument].flatMap(listOf).some((each) => isInTable(each, top));
}

function mayChangeTable({ type, operator, left, argument, callee }: Syntax, top: TopLevel): boolean {
  if (isSyntax(callee)) {
    const { computed, property } = uncast(callee);
    return isInTable(callee, top) && (computed === true || !READING_METHODS.test(nameOf(property)));
  }
  const writes =
    /^(AssignmentExpression|UpdateExpression|For(In|Of)Statement)$/.test(type) || operator === 'delete';
  return writes && isInTable((left ?? argument) as Syntax, top);
}

function isPure(node: Syntax, top: TopLevel): boolean {
  if (IMPURE.test(node.type) || mayChangeTable(node, top)) return false;
  // Through its own name, a function can keep properties from one call to the next.
  if (node.type === 'FunctionExpression' && isSyntax(node.id)) {
    const functions = new Set(top.functions).add(nameOf(node.id));
    return isPure({ ...node, id: undefined }, { ...top, functions });
  }
  // `Object.assign` and its like could write to a function.
  if (
    nameOf(node.object) === 'Object' &&
    !/^(keys|values|entries|fromEntries|freeze)$/.test(nameOf(node.property))
  )
    return false;
  const written =
    node.type === 'AssignmentExpression' ? node.left : node.type === 'UpdateExpression' && node.argument;
  if (isSyntax(written) && isMemberOfShared(uncast(written))) return false;
  return Object.entries(node).every(([key, value]) =>
    listOf(NO_CODE.test(key) ? [] : value).every((child) =>
      child.type === 'Identifier' ? isAllowed(nameOf(child), node, key, top) : isPure(child, top),
    ),
  );
}

/** Whether a file only defines constants and functions, which use no clock, no `Math.random` and no imported value. */
export function isStateless(source: string): boolean {
  const top: TopLevel = { functions: new Set(), objects: new Set(), tables: new Set(), code: [] };
  let statements: unknown;
  try {
    statements = parse(source, { sourceType: 'module', plugins: ['typescript'] }).program.body;
  } catch {
    return false;
  }
  return (
    listOf(statements).every((each) => addStatement(each, top)) &&
    isPure({ type: 'Program', body: top.code }, top)
  );
}
