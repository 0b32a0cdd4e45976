// Chooses short names for the members of core's classes that no app, library or file can name.
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import ts from "typescript";

/** Letters that an app's minifier uses most, and that name nothing of Babylon's vectors, colours and matrices. */
export const PRIVATE_LETTERS = "etnsolhcdfpq";
const SHARED_LETTERS = "ABCDEFGHIJKLMNOPQRSTUVWXYZ";

export function shortName(number: number, letters: string, prefix: string): string {
  return letters[number] ?? prefix + (number - letters.length).toString(36);
}

export function isMember(node: ts.Node): node is ts.ClassElement | ts.ParameterDeclaration {
  return (
    ts.isParameterPropertyDeclaration(node, node.parent) ||
    (ts.isClassElement(node) && ts.isClassLike(node.parent))
  );
}

export function isPrivate(node: ts.Node): boolean {
  return isMember(node) && (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Private) !== 0;
}

/** Whether an expression's text may name a property. A call or a list may pass it on to be used so. */
function isUsedAsKey(node: ts.Node): boolean {
  const { parent } = node;
  if (!parent) return false;
  if (ts.isElementAccessExpression(parent)) return parent.argumentExpression === node;
  if (ts.isBinaryExpression(parent))
    return parent.operatorToken.kind === ts.SyntaxKind.InKeyword && parent.left === node;
  const isPassedOn = ts.isCallOrNewExpression(parent) || ts.isArrayLiteralExpression(parent);
  return ts.isComputedPropertyName(parent) || (isPassedOn && ts.isStringLiteral(node));
}

/** Every property with one name gets the same short one. Two names share it only if no type has both, which compresses well. */
export function chooseShortNames(program: ts.Program): Map<string, string> {
  const checker = program.getTypeChecker();
  const reports = path.join(import.meta.dirname, "../api");
  // In a report, each member starts a line of its own.
  const MEMBER = /^\s+(?:(?:readonly|get|set|static|protected|abstract) )*"?(\w+)/gm;
  const membersIn = (file: string): string[] =>
    Array.from(readFileSync(path.join(reports, file), "utf8").matchAll(MEMBER), ([, name]) => name);
  const kept = new Set(readdirSync(reports).flatMap(membersIn));
  const members = new Set<string>();
  const uses = new Map<string, number>();
  const together: string[][] = [];
  /** Any object may be asked for one of these, so they share their short names with nothing. */
  const optional = new Set<string>();

  const propertiesOf = (type: ts.Type | undefined): ts.Symbol[] =>
    type?.isUnionOrIntersection() ? type.types.flatMap(propertiesOf) : (type?.getProperties() ?? []);
  const isOfLibrary = ({ declarations = [] }: ts.Symbol): boolean =>
    declarations.some((node) => node.getSourceFile().isDeclarationFile);
  const keepLibraryNames = (properties: ts.Symbol[]): void =>
    properties.filter(isOfLibrary).forEach(({ name }) => kept.add(name));

  /** A type that something is cast to may describe a foreign object, such as one of Babylon's or the kernel. */
  const described = new Set<ts.Node>();
  const keepDescribed = (node: ts.Node): void => {
    if (described.has(node) || node.getSourceFile().isDeclarationFile || ts.isClassLike(node)) return;
    described.add(node);
    if (ts.isTypeElement(node) && node.name) kept.add(node.name.getText());
    if (ts.isTypeReferenceNode(node)) {
      const type = checker.getTypeAtLocation(node);
      (type.aliasSymbol ?? type.getSymbol())?.declarations?.forEach(keepDescribed);
    }
    ts.forEachChild(node, keepDescribed);
  };

  const visit = (node: ts.Node): void => {
    const { parent } = node;
    if (isUsedAsKey(node)) {
      const type = checker.getTypeAtLocation(node);
      const texts = checker.getBaseConstraintOfType(type) ?? type;
      for (const text of texts.isUnion() ? texts.types : [texts])
        if (text.isStringLiteral()) kept.add(text.value);
    }
    if (ts.isAssertionExpression(node)) keepDescribed(node.type);
    if (ts.isIdentifier(node) && (parent as ts.NamedDeclaration).name === node) {
      uses.set(node.text, (uses.get(node.text) ?? 0) + 1);
      if ((isMember(parent) && !isPrivate(parent)) || ts.isInterfaceDeclaration(parent.parent))
        members.add(node.text);
      if (ts.isTypeElement(parent) && parent.questionToken) optional.add(node.text);
      if (ts.isPropertyAccessExpression(parent)) {
        const symbol = checker.getSymbolAtLocation(node);
        if (!symbol || isOfLibrary(symbol)) kept.add(node.text);
      }
    }
    if (ts.isObjectBindingPattern(node)) {
      const bound = node.elements.map(({ propertyName, name }) => (propertyName ?? name).getText());
      keepLibraryNames(
        propertiesOf(checker.getTypeAtLocation(node)).filter(({ name }) => bound.includes(name)),
      );
    }
    const isLiteral = ts.isObjectLiteralExpression(node);
    if (
      isLiteral ||
      ts.isClassLike(node) ||
      ts.isInterfaceDeclaration(node) ||
      ts.isTypeLiteralNode(node) ||
      ts.isUnionTypeNode(node) ||
      ts.isIntersectionTypeNode(node)
    ) {
      const own = propertiesOf(checker.getTypeAtLocation(node));
      const names = own.map(({ name }) => name);
      const expected = isLiteral ? checker.getContextualType(node) : undefined;
      const inherited = ts.isClassLike(node)
        ? (node.heritageClauses ?? []).flatMap(({ types }) => [...types])
        : [];
      const wanted = [expected, ...inherited.map((base) => checker.getTypeAtLocation(base))].flatMap(
        propertiesOf,
      );
      keepLibraryNames(wanted.filter(({ name }) => names.includes(name)));
      // The keys of a table may be read as text. Only a key that one of core's own types declares is safe to change.
      const isDeclared = (name: string): boolean =>
        wanted.some(
          (one) =>
            one.name === name && one.declarations?.some((at) => !ts.isObjectLiteralExpression(at.parent)),
        );
      for (const { name } of isLiteral ? node.properties : [])
        if (name && !isDeclared(name.getText())) kept.add(name.getText());
      together.push([...names, ...wanted.map(({ name }) => name)]);
    }
    ts.forEachChild(node, visit);
  };
  for (const file of program.getSourceFiles()) if (!file.isDeclarationFile) visit(file);

  const numbers = new Map<string, number>();
  const names = [...members].filter((name) => !kept.has(name)).sort((a, b) => uses.get(b)! - uses.get(a)!);
  for (const name of names) {
    const others = optional.has(name)
      ? names
      : [...optional, ...together.filter((all) => all.includes(name)).flat()];
    const taken = new Set(others.map((other) => numbers.get(other)));
    let number = 0;
    while (taken.has(number)) number++;
    numbers.set(name, number);
  }
  return new Map([...numbers].map(([name, number]) => [name, shortName(number, SHARED_LETTERS, "_")]));
}
