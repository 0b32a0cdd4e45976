// Finds the first fault in a text that JSON.parse has refused. Its own message differs by browser, and often has no place.

const SPACE = /[ \t\r\n]*/y;
const SCALAR = /-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][+-]?\d+)?|true|false|null/y;
const ESCAPE = /\\(?:["\\/bfnrt]|u[\da-fA-F]{4})/y;
const PLAIN_LETTERS = /[ !#-[\]-\uffff]*/y;
/** The last token of a text that is cut short may be only the start of one. */
const UNFINISHED = /[\w.+\\-]*$/y;

type Expected = "a value" | "a key in double quotes" | "a colon" | "a comma" | "nothing more";

/** A clause that says what is wrong, and at which line and column. */
export function describeJsonFault(text: string): string {
  let at = 0;
  const skip = (pattern: RegExp): boolean => {
    pattern.lastIndex = at;
    const isFound = pattern.test(text);
    if (isFound) at = pattern.lastIndex;
    return isFound;
  };
  const fault = (what: string, where = at): string =>
    `it is not valid JSON, as it has ${what} at ${placeIn(text, where)}`;
  const cutShort = (): string => `it is cut short at ${placeIn(text, text.length)}, and so is not valid JSON`;

  skip(SPACE);
  if (at === text.length) return "it is empty";
  if (!"{[/".includes(text[at]))
    return `it is not JSON, as it starts with ${JSON.stringify(text.slice(at, at + 12))}`;
  const closers: string[] = [];
  let expected: Expected = "a value";
  for (let previous = at; ; skip(SPACE)) {
    const [start, letter] = [at, text[at]];
    const isOpen: boolean = expected === "a comma" || "{[".includes(text[previous]);
    const afterValue = (): Expected => (closers.length > 0 ? "a comma" : "nothing more");
    if (at === text.length) return closers.length > 0 ? cutShort() : "its JSON is too large to be read";
    if (letter === closers.at(-1) && text[previous] === ",") return fault("a trailing comma", previous);
    if (letter === closers.at(-1) && isOpen) {
      at++;
      closers.pop();
      expected = afterValue();
    } else if (letter === '"' && (expected === "a value" || expected === "a key in double quotes")) {
      for (at++; skip(PLAIN_LETTERS) && skip(ESCAPE););
      if (text[at] !== '"')
        return skip(UNFINISHED) ? cutShort() : fault("a bad escape or a line break in a text");
      at++;
      expected = expected === "a value" ? afterValue() : "a colon";
    } else if (expected === "a value" && (letter === "{" || letter === "[")) {
      at++;
      closers.push(letter === "{" ? "}" : "]");
      expected = letter === "{" ? "a key in double quotes" : "a value";
    } else if ((expected === "a colon" && letter === ":") || (expected === "a comma" && letter === ",")) {
      at++;
      expected = letter === "," && closers.at(-1) === "}" ? "a key in double quotes" : "a value";
    } else if (expected === "a value" && skip(SCALAR)) {
      expected = afterValue();
    } else {
      if (closers.length > 0 && skip(UNFINISHED)) return cutShort();
      if (letter === "/") return fault("a comment");
      return `${fault(JSON.stringify(/^\w+|^./su.exec(text.slice(at, at + 20))![0]))}, where ${expected} should be`;
    }
    previous = start;
  }
}

function placeIn(text: string, at: number): string {
  let [line, lineStart] = [1, 0];
  for (let end = text.indexOf("\n"); end >= 0 && end < at; end = text.indexOf("\n", end + 1))
    [line, lineStart] = [line + 1, end + 1];
  return `line ${line}, column ${at - lineStart + 1}`;
}
