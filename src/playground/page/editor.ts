import {
  acceptCompletion,
  autocompletion,
  type CompletionSource,
  closeBrackets,
  closeBracketsKeymap,
  insertCompletionText,
} from "@codemirror/autocomplete";
import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { bracketMatching } from "@codemirror/language";
import { type Diagnostic, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { highlightSelectionMatches, searchKeymap } from "@codemirror/search";
import { EditorState, type Extension } from "@codemirror/state";
import {
  activateHover,
  Decoration,
  EditorView,
  highlightActiveLineGutter,
  highlightSpecialChars,
  hoverTooltip,
  keymap,
  lineNumbers,
  placeholder,
  tooltips,
} from "@codemirror/view";
import { highlights } from "../../language/highlight.js";
import type { Problem } from "../../language/types.js";
import type { Cursor } from "../protocol.js";
import { html } from "./dom.js";
import type { Engine } from "./engine.js";

/** Colours are computed on the page at each keystroke, so a longer text goes without. */
const LONGEST_COLOURED = 200_000;

const cursorAt = (state: EditorState, offset: number): Cursor => ({ source: state.doc.toString(), offset });

/** The worker may be stopped while the editor waits for it. The editor then does without the answer. */
const orNothing = <T>(answer: Promise<T>): Promise<T | undefined> => answer.catch(() => undefined);

const colours = EditorView.decorations.compute(["doc"], ({ doc }) =>
  Decoration.set(
    (doc.length > LONGEST_COLOURED ? [] : highlights(doc.toString())).map(({ kind, from, to }) =>
      Decoration.mark({ class: `tok-${kind}` }).range(from, to),
    ),
  ),
);

const completionsFrom =
  (engine: Engine): CompletionSource =>
  async (context) => {
    if (!context.explicit && !context.matchBefore(/[?$.]$|[A-Za-z_]\w*$/)) return null;
    const found = await orNothing(engine.call("complete", cursorAt(context.state, context.pos)));
    const typed = found && context.state.sliceDoc(found.from, context.pos);
    // After a whole word, Enter is meant as a line break.
    if (!found || (!context.explicit && found.items.some(({ label }) => label === typed))) return null;
    const rest = found.to - context.pos;
    const options = found.items.map(({ label, kind, detail, documentation }, index) => ({
      label,
      type: kind,
      detail,
      info: documentation,
      apply: (view: EditorView, _: unknown, from: number, to: number) =>
        view.dispatch(insertCompletionText(view.state, label, from, to + rest)),
      boost: Math.max(-99, -index),
    }));
    return { from: found.from, options };
  };

const hoversFrom = (engine: Engine): Extension =>
  hoverTooltip(async ({ state }, offset, side) => {
    const found = await orNothing(engine.call("hover", cursorAt(state, side < 0 ? offset - 1 : offset)));
    if (!found) return null;
    const dom = html("div", { class: "hover" }, html("code", {}, found.signature));
    if (found.documentation) dom.append(html("p", {}, found.documentation));
    return { pos: found.from, end: found.to, above: true, create: () => ({ dom }) };
  });

const diagnosticOf = ({ from, to, severity, rule, message, help }: Problem): Diagnostic => ({
  from,
  to,
  severity,
  source: rule,
  message: `${message}\n${help}`,
});

export class Editor {
  private readonly view: EditorView;

  constructor(
    parent: HTMLElement,
    private readonly engine: Engine,
    onChange: () => void,
  ) {
    const handled = (action: () => unknown) => (): boolean => {
      action();
      return true;
    };
    const extensions = [
      lineNumbers(),
      highlightActiveLineGutter(),
      highlightSpecialChars(),
      highlightSelectionMatches(),
      history(),
      bracketMatching(),
      closeBrackets(),
      colours,
      placeholder("MATCH Class(?x) { property: ?value } RETURN { value: ?value }"),
      tooltips({ parent: document.body }),
      autocompletion({ override: [completionsFrom(engine)], icons: false, optionClass: ({ type }) => `is-${type}` }),
      hoversFrom(engine),
      EditorState.languageData.of(() => [
        { commentTokens: { line: "//" }, closeBrackets: { brackets: ["(", "[", "{", '"'] } },
      ]),
      // Tab is not bound to indenting, so that it moves the focus on. The page handles Mod-Enter.
      keymap.of([
        { key: "Mod-Enter", run: () => true },
        { key: "Tab", run: acceptCompletion },
        { key: "Mod-i", run: handled(() => activateHover(this.view, this.caret, 1)) },
        { key: "F12", run: handled(() => this.goToDefinition(this.caret)) },
        ...closeBracketsKeymap,
        ...defaultKeymap,
        ...historyKeymap,
        ...searchKeymap,
        ...lintKeymap,
      ]),
      EditorView.domEventHandlers({
        click: (event, view) => {
          const offset = event.ctrlKey || event.metaKey ? view.posAtCoords(event) : null;
          if (offset !== null) this.goToDefinition(offset);
        },
        // A dropped file is the page's to open, not text to insert.
        drop: ({ dataTransfer }) => Boolean(dataTransfer?.files.length),
      }),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ "aria-label": "Query" }),
      EditorView.updateListener.of(({ docChanged }) => docChanged && onChange()),
    ];
    this.view = new EditorView({ parent, extensions });
  }

  get text(): string {
    return this.view.state.doc.toString();
  }

  /** One step of undo brings the old text back. */
  set text(insert: string) {
    const changes = { from: 0, to: this.view.state.doc.length, insert };
    this.view.dispatch({ changes, selection: { anchor: 0 }, annotations: isolateHistory.of("full") });
  }

  insert(text: string): void {
    this.view.dispatch(this.view.state.replaceSelection(text));
    this.view.focus();
  }

  mark(problems: readonly Problem[]): void {
    this.view.dispatch(setDiagnostics(this.view.state, problems.map(diagnosticOf)));
  }

  private get caret(): number {
    return this.view.state.selection.main.head;
  }

  /** Goes to the next definition after the offset, so that asking again visits each of a relation's rules. */
  private async goToDefinition(offset: number): Promise<void> {
    const { state } = this.view;
    const places = (await orNothing(this.engine.call("definitions", cursorAt(state, offset)))) ?? [];
    const next = places.find(({ from }) => from > offset) ?? places.at(0);
    if (!next || this.view.state.doc !== state.doc) return;
    this.view.dispatch({ selection: { anchor: next.to, head: next.from }, scrollIntoView: true });
  }
}
