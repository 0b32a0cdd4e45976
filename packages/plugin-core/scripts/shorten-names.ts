// Writes core's JavaScript again with short names for the class members that no app can use. An app's minifier cannot
// shorten those. `#private` members would let it, but build tools for older browsers turn each into a slow WeakMap.
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import ts from "typescript";

const config = ts.getParsedCommandLineOfConfigFile(
  path.join(import.meta.dirname, "../tsconfig.build.json"),
  { declaration: false, declarationMap: false, noCheck: true },
  {
    ...ts.sys,
    onUnRecoverableConfigFileDiagnostic({ messageText }) {
      throw new Error(ts.flattenDiagnosticMessageText(messageText, "\n"));
    },
  },
)!;
const program = ts.createProgram(config.fileNames, config.options);
const checker = program.getTypeChecker();

const internalNames = findInternalNames();

function isMember(node: ts.Node): node is ts.ClassElement | ts.ParameterDeclaration {
  return (
    ts.isParameterPropertyDeclaration(node, node.parent) ||
    (ts.isClassElement(node) && ts.isClassLike(node.parent))
  );
}

function isPrivate(node: ts.Node): boolean {
  return isMember(node) && (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Private) !== 0;
}

/** The names that only core's classes declare, and that are in no API report, library or string. Each gets a number. */
function findInternalNames(): Map<string, number> {
  const reports = path.join(import.meta.dirname, "../api");
  const words = (file: string): string[] => readFileSync(path.join(reports, file), "utf8").split(/\W+/);
  const kept = new Set(readdirSync(reports).flatMap(words));
  const members = new Set<string>();
  const visit = (node: ts.Node, isLibrary: boolean): void => {
    const { parent } = node;
    if (ts.isStringLiteral(node)) kept.add(node.text);
    if (ts.isIdentifier(node) && (parent as ts.NamedDeclaration).name === node) {
      if (isMember(parent) && !isLibrary) members.add(node.text);
      else if (isLibrary || ts.isTypeElement(parent) || ts.isObjectLiteralElement(parent))
        kept.add(node.text);
    }
    ts.forEachChild(node, (child) => visit(child, isLibrary));
  };
  for (const file of program.getSourceFiles()) visit(file, file.isDeclarationFile);
  return new Map([...members].filter((name) => !kept.has(name)).map((name, index) => [name, index]));
}

/** Those of the base classes come first, so that no two members of one object get the same name. */
function privateNamesOf(owner: ts.ClassLikeDeclaration): string[] {
  const base = checker.getTypeAtLocation(owner).getBaseTypes()?.at(0)?.symbol.valueDeclaration;
  const own = owner.members.flatMap((member): readonly ts.NamedDeclaration[] =>
    ts.isConstructorDeclaration(member) ? member.parameters : [member],
  );
  const inherited = base && ts.isClassLike(base) ? privateNamesOf(base) : [];
  return [...inherited, ...own.filter(isPrivate).map(({ name }) => name!.getText())];
}

/** Private members are numbered afresh in each class, which compresses better. */
function shortNameOf(symbol: ts.Symbol | undefined): ts.Identifier | undefined {
  const member = symbol?.valueDeclaration;
  const named = (prefix: string, index: number): ts.Identifier =>
    ts.factory.createIdentifier(prefix + index.toString(36));
  if (member && isPrivate(member) && !member.getSourceFile().isDeclarationFile)
    return named("$", privateNamesOf(ts.findAncestor(member, ts.isClassLike)!).indexOf(symbol.name));
  // By name, as the member of a mapped type or a union has no declaration of its own.
  const isProperty = symbol && (symbol.flags & ts.SymbolFlags.ClassMember || (member && isMember(member)));
  return isProperty && internalNames.has(symbol.name)
    ? named("$$", internalNames.get(symbol.name)!)
    : undefined;
}

const shorten: ts.TransformerFactory<ts.SourceFile> = (context) => {
  const visit = (node: ts.Node): ts.Node => {
    const { factory } = context;
    if (ts.isIdentifier(node)) {
      const name = shortNameOf(checker.getSymbolAtLocation(node));
      const isAccess = ts.isPropertyAccessExpression(node.parent) && node.parent.name === node;
      if (!name && isAccess && internalNames.has(node.text))
        throw new Error(`Give a type to ${node.parent.getText()}.`);
      return name ? ts.setTextRange(name, node) : node;
    }
    if (ts.isShorthandPropertyAssignment(node)) {
      const value = shortNameOf(checker.getShorthandAssignmentValueSymbol(node));
      return value ? factory.createPropertyAssignment(node.name, value) : node;
    }
    if (ts.isBindingElement(node) && ts.isObjectBindingPattern(node.parent) && !node.propertyName) {
      const key = shortNameOf(checker.getTypeAtLocation(node.parent).getProperty(node.name.getText()));
      const initializer = ts.visitNode(node.initializer, visit, ts.isExpression);
      if (key) return factory.updateBindingElement(node, undefined, key, node.name, initializer);
    }
    return ts.visitEachChild(node, visit, context);
  };
  return (file) => ts.visitEachChild(file, visit, context);
};

if (program.emit(undefined, undefined, undefined, false, { before: [shorten] }).emitSkipped)
  throw new Error("Core's JavaScript was not written.");
