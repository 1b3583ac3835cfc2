import {
  CompletionItemKind,
  type Connection,
  DiagnosticSeverity,
  type Range as LspRange,
  MarkupKind,
  MessageType,
  SemanticTokensBuilder,
  ShowMessageNotification,
  SymbolKind,
  TextDocumentSyncKind,
  TextDocuments,
} from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { EigenQLError } from "../../runtime/errors.js";
import type { Layer } from "../../runtime/layer.js";
import { highlights } from "../language/highlight.js";
import { LanguageService } from "../language/service.js";
import type { CompletionKind, Highlight, Hover, Range } from "../language/types.js";

const ITEM_KINDS: Record<CompletionKind, CompletionItemKind> = {
  keyword: CompletionItemKind.Keyword,
  function: CompletionItemKind.Function,
  variable: CompletionItemKind.Variable,
  parameter: CompletionItemKind.Constant,
  relation: CompletionItemKind.Struct,
  class: CompletionItemKind.Class,
  property: CompletionItemKind.Property,
};

/** The protocol's semantic token types. All but one have the service's name. */
const TOKEN_TYPES = "keyword function variable parameter struct class property string number comment".split(" ");
const tokenTypeOf = (kind: Highlight["kind"]): number => TOKEN_TYPES.indexOf(kind === "relation" ? "struct" : kind);

const rangeIn = (document: TextDocument, { from, to }: Range): LspRange => ({
  start: document.positionAt(from),
  end: document.positionAt(to),
});

/** Names from the data stay text: the fence is longer than any run of backticks, and punctuation is escaped. */
function markdownOf({ signature, documentation = "" }: Hover): string {
  const longest = (signature.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 2);
  const fence = "`".repeat(longest + 1);
  const text = documentation.replace(/[!-/:-@[-`{-~]/g, "\\$&").replaceAll("\n", "  \n");
  return `${fence}eigenql\n${signature}\n${fence}\n${text}`;
}

function semanticTokens(document: TextDocument): { data: number[] } {
  const source = document.getText();
  const builder = new SemanticTokensBuilder();
  for (const { kind, from, to } of highlights(source)) {
    // Few editors take a token that spans lines.
    for (const piece of source.slice(from, to).matchAll(/[^\r\n]+/g)) {
      const { line, character } = document.positionAt(from + piece.index);
      builder.push(line, character, piece[0].length, tokenTypeOf(kind), 0);
    }
  }
  return { data: builder.build().data };
}

/** The language service over the Language Server Protocol. */
export class LanguageServer {
  private readonly documents = new TextDocuments(TextDocument);
  private service = new LanguageService();
  /** Settles when the schema has been read. Requests wait for it, so that the first answers use the schema too. */
  private loading = Promise.resolve();
  private takesMarkdown = false;

  constructor(
    private readonly connection: Connection,
    private readonly loadSchema: () => Promise<Layer | undefined>,
  ) {}

  listen(version: string): void {
    const { connection, documents } = this;
    connection.onInitialize(({ capabilities }) => {
      this.takesMarkdown = capabilities.textDocument?.hover?.contentFormat?.includes(MarkupKind.Markdown) ?? false;
      this.reloadSchema();
      return {
        serverInfo: { name: "eigenql", version },
        capabilities: {
          textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental },
          completionProvider: { triggerCharacters: ["?", "$", "."] },
          hoverProvider: true,
          definitionProvider: true,
          documentSymbolProvider: true,
          semanticTokensProvider: { legend: { tokenTypes: TOKEN_TYPES, tokenModifiers: [] }, full: true },
        },
      };
    });
    documents.onDidChangeContent(({ document }) => this.publish(document));
    documents.onDidClose(({ document }) => connection.sendDiagnostics({ uri: document.uri, diagnostics: [] }));
    this.answerRequests();
    documents.listen(connection);
    connection.listen();
  }

  /** Reads the schema and checks the open documents again. If it cannot be read, the last one stays. */
  reloadSchema(): void {
    this.loading = this.loading.then(async () => {
      try {
        this.service = new LanguageService(await this.loadSchema());
      } catch (error) {
        if (!(error instanceof EigenQLError)) throw error;
        const message = `eigenql cannot read the schema. ${error.message}`;
        this.connection.sendNotification(ShowMessageNotification.type, { type: MessageType.Error, message });
      }
    });
    for (const document of this.documents.all()) this.publish(document);
  }

  private async publish(document: TextDocument): Promise<void> {
    const { uri, version } = document;
    await this.loading;
    if (this.documents.get(uri)?.version !== version) return;
    const diagnostics = this.service.problems(document.getText()).map((problem) => ({
      range: rangeIn(document, problem),
      severity: problem.severity === "error" ? DiagnosticSeverity.Error : DiagnosticSeverity.Warning,
      source: "eigenql",
      code: problem.rule,
      message: `${problem.message}\n${problem.help}`,
    }));
    await this.connection.sendDiagnostics({ uri, version, diagnostics });
  }

  private async withDocument<T>({ uri }: { uri: string }, answer: (document: TextDocument) => T): Promise<T | null> {
    await this.loading;
    const document = this.documents.get(uri);
    return document ? answer(document) : null;
  }

  private answerRequests(): void {
    const { connection } = this;
    connection.onCompletion(({ textDocument, position }) =>
      this.withDocument(textDocument, (document) => {
        const found = this.service.complete(document.getText(), document.offsetAt(position));
        const range = rangeIn(document, found);
        // The protocol wants an edit on one line, and a string may span several.
        return (range.start.line === position.line ? found.items : []).map(({ kind, ...item }, index) => ({
          ...item,
          kind: ITEM_KINDS[kind],
          sortText: String(index).padStart(6, "0"),
          textEdit: { range, newText: item.label },
        }));
      }),
    );
    connection.onHover(({ textDocument, position }) =>
      this.withDocument(textDocument, (document) => {
        const found = this.service.hover(document.getText(), document.offsetAt(position));
        if (!found) return null;
        const contents = this.takesMarkdown
          ? { kind: MarkupKind.Markdown, value: markdownOf(found) }
          : { kind: MarkupKind.PlainText, value: `${found.signature}\n\n${found.documentation ?? ""}`.trimEnd() };
        return { contents, range: rangeIn(document, found) };
      }),
    );
    connection.onDefinition(({ textDocument, position }) =>
      this.withDocument(textDocument, (document) =>
        this.service
          .definitions(document.getText(), document.offsetAt(position))
          .map((place) => ({ uri: document.uri, range: rangeIn(document, place) })),
      ),
    );
    connection.onDocumentSymbol(({ textDocument }) =>
      this.withDocument(textDocument, (document) =>
        this.service.rules(document.getText()).map((rule) => ({
          name: rule.head,
          kind: SymbolKind.Struct,
          location: { uri: document.uri, range: rangeIn(document, rule) },
        })),
      ),
    );
    connection.languages.semanticTokens.on(
      async ({ textDocument }) => (await this.withDocument(textDocument, semanticTokens)) ?? { data: [] },
    );
  }
}
