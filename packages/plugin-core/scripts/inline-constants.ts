// Puts the values of core's named numbers where they are used. An app's bundler then drops the names, which esbuild does not
// do by itself for the top level of a module.
import ts from "typescript";

/** A longer number costs more at each use than its name does. */
const LONGEST = 7;

const OPERATIONS: Partial<Record<ts.SyntaxKind, (a: number, b: number) => number>> = {
  [ts.SyntaxKind.PlusToken]: (a, b) => a + b,
  [ts.SyntaxKind.MinusToken]: (a, b) => a - b,
  [ts.SyntaxKind.AsteriskToken]: (a, b) => a * b,
  [ts.SyntaxKind.SlashToken]: (a, b) => a / b,
  [ts.SyntaxKind.AsteriskAsteriskToken]: (a, b) => a ** b,
  [ts.SyntaxKind.LessThanLessThanToken]: (a, b) => (Number.isNaN(a + b) ? NaN : a << b),
};

/** A literal to stand for a use of a name; undefined unless it names a constant number at the top of one of core's files. */
export function inlinedConstant(
  node: ts.Identifier | ts.PropertyAccessExpression,
  checker: ts.TypeChecker,
): ts.Expression | undefined {
  const { parent } = node;
  const isDeclared = (parent as ts.NamedDeclaration).name === node;
  if (isDeclared || ts.isImportSpecifier(parent) || ts.isExportSpecifier(parent)) return undefined;
  if (ts.findAncestor(node, ts.isTypeNode)) return undefined;
  const value = valueOf(node, checker);
  if (!Number.isFinite(value) || Object.is(value, -0) || String(value).length > LONGEST) return undefined;
  const { factory } = ts;
  const size = factory.createNumericLiteral(Math.abs(value));
  return value < 0 ? factory.createParenthesizedExpression(factory.createPrefixMinus(size)) : size;
}

/** NaN if it is not known. */
function valueOf(node: ts.Expression, checker: ts.TypeChecker): number {
  if (ts.isNumericLiteral(node)) return Number(node.text);
  if (ts.isParenthesizedExpression(node)) return valueOf(node.expression, checker);
  if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.MinusToken)
    return -valueOf(node.operand, checker);
  if (ts.isBinaryExpression(node))
    return (
      OPERATIONS[node.operatorToken.kind]?.(valueOf(node.left, checker), valueOf(node.right, checker)) ?? NaN
    );
  if (ts.isPropertyAccessExpression(node)) {
    // An object that is declared `as const` has its values in its type.
    const table = ts.isIdentifier(node.expression) && initializerOf(node.expression, checker);
    const type = checker.getTypeAtLocation(node);
    return table && ts.isAsExpression(table) && ts.isConstTypeReference(table.type) && type.isNumberLiteral()
      ? type.value
      : NaN;
  }
  const initializer = ts.isIdentifier(node) && initializerOf(node, checker);
  return initializer ? valueOf(initializer, checker) : NaN;
}

function initializerOf(name: ts.Identifier, checker: ts.TypeChecker): ts.Expression | undefined {
  const symbol = checker.getSymbolAtLocation(name);
  const isImported = symbol && symbol.flags & ts.SymbolFlags.Alias;
  const declaration = (isImported ? checker.getAliasedSymbol(symbol) : symbol)?.valueDeclaration;
  if (!declaration || !ts.isVariableDeclaration(declaration)) return undefined;
  const file = declaration.parent.parent.parent;
  const isConstant = (ts.getCombinedNodeFlags(declaration) & ts.NodeFlags.Const) !== 0;
  return isConstant && ts.isSourceFile(file) && !file.isDeclarationFile ? declaration.initializer : undefined;
}
