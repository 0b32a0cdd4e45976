// Writes core's JavaScript again with short names for private fields, which an app's minifier cannot shorten.
// `#private` fields would do the same, but build tools for older browsers turn each into a slow WeakMap.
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

function isPrivateField(node: ts.Node): node is ts.PropertyDeclaration | ts.ParameterDeclaration {
  const isField = ts.isPropertyDeclaration(node) || ts.isParameter(node);
  return isField && (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Private) !== 0;
}

/** Those of the base classes come first, so that no two fields of one object get the same name. */
function privateFieldsOf(owner: ts.ClassLikeDeclaration): ts.Node[] {
  const base = checker.getTypeAtLocation(owner).getBaseTypes()?.at(0)?.symbol.valueDeclaration;
  const own = owner.members.flatMap((member): readonly ts.Node[] =>
    ts.isConstructorDeclaration(member) ? member.parameters : [member],
  );
  return [...(base && ts.isClassLike(base) ? privateFieldsOf(base) : []), ...own.filter(isPrivateField)];
}

function shortNameOf(symbol: ts.Symbol | undefined): ts.Identifier | undefined {
  const field = symbol?.valueDeclaration;
  if (!field || !isPrivateField(field) || field.getSourceFile().isDeclarationFile) return undefined;
  const index = privateFieldsOf(ts.findAncestor(field, ts.isClassLike)!).indexOf(field);
  return ts.factory.createIdentifier(`$${index.toString(36)}`);
}

const shorten: ts.TransformerFactory<ts.SourceFile> = (context) => {
  const visit = (node: ts.Node): ts.Node => {
    const { factory } = context;
    if (ts.isIdentifier(node)) {
      const name = shortNameOf(checker.getSymbolAtLocation(node));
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
