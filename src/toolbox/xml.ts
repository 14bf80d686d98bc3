// XML as elements that know their line. The parser reads no DTD, and knows only XML's own entities.
import { parseXml, XmlElement, XmlError, XmlText } from "npm:@rgrove/parse-xml@5.0.0";
import { causeOf, isSystemError, SwardError } from "../base/errors.ts";
import { decodeText } from "../base/text.ts";
import { placed, type SourceLocation } from "./findings.ts";

const MAX_BYTES = 4 << 20;
const MAX_DEPTH = 64;

export interface Element extends SourceLocation {
  readonly name: string;
  readonly attributes: Readonly<Record<string, string | undefined>>;
  readonly children: readonly Element[];
  /** What stands between the children, trimmed. */
  readonly text: string;
}

/** The file cannot be used at all. */
export class UnreadableXml extends SwardError {
  override name = "UnreadableXml";

  constructor(readonly place: SourceLocation, readonly reason: string) {
    super(placed(place, reason));
  }
}

export function readXmlFile(file: string, rootName: string): Element {
  let text: string;
  try {
    const { isFile, size } = Deno.statSync(file);
    if (!isFile) throw new SwardError("it is not a plain file");
    if (size > MAX_BYTES) throw new SwardError(`it is larger than ${MAX_BYTES >> 20} MB`);
    text = decodeText(Deno.readFileSync(file));
  } catch (error) {
    if (!(error instanceof SwardError || isSystemError(error))) throw error;
    throw new UnreadableXml({ file, line: 1 }, `Cannot read the file: ${causeOf(error)}.`);
  }
  return readXml(text, file, rootName);
}

export function readXml(whole: string, file: string, rootName: string): Element {
  // XML allows nothing before its declaration, but a pasted example is often indented.
  const text = whole.trimStart();
  const firstLine = whole.slice(0, whole.length - text.length).split("\n").length;
  let [line, counted] = [firstLine, 0];

  const convert = (element: XmlElement, depth: number): Element => {
    if (depth > MAX_DEPTH) throw new RangeError();
    for (; counted < element.start; counted++) if (text[counted] === "\n") line++;
    return {
      file,
      line,
      name: element.name,
      attributes: element.attributes,
      text: element.children.map((it) => it instanceof XmlText ? it.text : "").join("").trim(),
      children: element.children.filter((it) => it instanceof XmlElement)
        .map((child) => convert(child, depth + 1)),
    };
  };

  try {
    const root = convert(parseXml(text, { includeOffsets: true }).root!, 0);
    if (root.name === rootName) return root;
    throw new UnreadableXml(root, `The outermost tag must be <${rootName}>, not <${root.name}>.`);
  } catch (error) {
    if (error instanceof RangeError) {
      throw new UnreadableXml({ file, line }, "The tags are nested too deeply.");
    }
    if (!(error instanceof XmlError)) throw error;
    throw new UnreadableXml({ file, line: firstLine + error.line - 1 }, reasonOf(error));
  }
}

function reasonOf({ message }: XmlError): string {
  const cause = message.replace(/ \(line \d+, column \d+\).*/s, "");
  const [, entity] = /^Named entity isn't defined: (.*)/.exec(cause) ?? [];
  return entity
    ? `The entity ${entity} is not expanded. Write its text, and &amp; for an ampersand.`
    : `This is not well-formed XML: ${cause.replace(/\.$/, "")}.`;
}

/** Text on one line, with no character that a terminal would obey. */
export function oneLine(text: string): string {
  return text.replace(/[\s\p{Cc}]+/gu, " ").trim();
}
