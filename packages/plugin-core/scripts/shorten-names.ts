// Writes core's JavaScript again with short names for the class members that no app can use. An app's minifier cannot
// shorten those. `#private` members would let it, but build tools for older browsers turn each into a slow WeakMap.

import path from "node:path";
import ts from "typescript";
import { inlinedConstant } from "./inline-constants.js";
import { chooseShortNames, isPrivate, PRIVATE_LETTERS, shortName } from "./internal-names.js";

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

const internalNames = chooseShortNames(program);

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
function shortNameOf(name: string, symbol: ts.Symbol | undefined): ts.Identifier | undefined {
  const member = symbol?.valueDeclaration;
  const isOwnPrivate = member && isPrivate(member) && !member.getSourceFile().isDeclarationFile;
  const short = isOwnPrivate
    ? shortName(privateNamesOf(ts.findAncestor(member, ts.isClassLike)!).indexOf(name), PRIVATE_LETTERS, "$")
    : internalNames.get(name);
  return short === undefined ? undefined : ts.factory.createIdentifier(short);
}

/** Whether an identifier names a property, and not a variable. */
function isPropertyName(node: ts.Identifier): boolean {
  const { parent } = node;
  if (ts.isBindingElement(parent)) return parent.propertyName === node;
  const isNamed = ts.isPropertyAccessExpression(parent) || ts.isPropertyAssignment(parent);
  return (isNamed || ts.isClassElement(parent)) && parent.name === node;
}

function usesVariable(node: ts.Node, name: string): boolean {
  if (ts.isIdentifier(node)) return node.text === name && !isPropertyName(node);
  return !ts.isTypeNode(node) && (ts.forEachChild(node, (child) => usesVariable(child, name)) ?? false);
}

const shorten: ts.TransformerFactory<ts.SourceFile> = (context) => {
  const { factory } = context;
  /** A constructor's parameter that is also a member has one name for both. */
  const ofParameter = (symbol: ts.Symbol | undefined): ts.Identifier | undefined => {
    const node = symbol?.valueDeclaration;
    if (!node || !ts.isParameterPropertyDeclaration(node, node.parent)) return undefined;
    const short = shortNameOf(symbol.name, symbol);
    // Fields are set in the constructor too, where the parameter would hide a variable of its new name.
    const { members } = node.parent.parent;
    const inConstructor = members.filter(
      (member) => member === node.parent || ts.isPropertyDeclaration(member),
    );
    if (short && inConstructor.some((member) => usesVariable(member, short.text)))
      throw new Error(`Rename the variable ${short.text} in ${node.getSourceFile().fileName}.`);
    return short;
  };
  const visit = (node: ts.Node): ts.Node => {
    if (ts.isElementAccessExpression(node) && ts.isStringLiteral(node.argumentExpression)) {
      const { text } = node.argumentExpression;
      if (shortNameOf(text, checker.getSymbolAtLocation(node.argumentExpression)))
        throw new Error(`${node.getSourceFile().fileName} names the private member ${text} as text.`);
    }
    if (ts.isIdentifier(node)) {
      const symbol = checker.getSymbolAtLocation(node);
      const name = isPropertyName(node)
        ? shortNameOf(node.text, symbol)
        : (ofParameter(symbol) ?? inlinedConstant(node, checker));
      return name ? ts.setTextRange(name, node) : node;
    }
    const constant = ts.isPropertyAccessExpression(node) && inlinedConstant(node, checker);
    if (constant) return constant;
    if (ts.isShorthandPropertyAssignment(node)) {
      const key = shortNameOf(node.name.text, undefined);
      const value = ofParameter(checker.getShorthandAssignmentValueSymbol(node));
      return key || value ? factory.createPropertyAssignment(key ?? node.name, value ?? node.name) : node;
    }
    if (
      ts.isBindingElement(node) &&
      ts.isObjectBindingPattern(node.parent) &&
      !node.propertyName &&
      !node.dotDotDotToken
    ) {
      const name = node.name.getText();
      const key = shortNameOf(name, checker.getTypeAtLocation(node.parent).getProperty(name));
      const initializer = ts.visitNode(node.initializer, visit, ts.isExpression);
      if (key) return factory.updateBindingElement(node, undefined, key, node.name, initializer);
    }
    return ts.visitEachChild(node, visit, context);
  };
  return (file) => ts.visitEachChild(file, visit, context);
};

if (program.emit(undefined, undefined, undefined, false, { before: [shorten] }).emitSkipped)
  throw new Error("Core's JavaScript was not written.");
