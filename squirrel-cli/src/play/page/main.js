// Joins the panes to each other and to the server, which does all the parsing.

import { element } from "./common.js";
import { Editor, withLineFeeds } from "./editor.js";
import { railroad } from "./railroad.js";
import { Nodes, TreeView } from "./tree.js";

const MOST_PROBLEMS = 200;

const byId = (id) => document.getElementById(id);
const baseName = ({ name }) => name.split(/[\\/]/).at(-1);
const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;

/** The grammar's files as `{ name, text }`, and as they last were with no errors. */
let files = [];
let soundFiles;
/** What the server said of the grammar and of the input, and why it last said nothing. */
let checked = { rules: [], problems: [], colors: [] };
let errors = [];
let failure;
/** What the caret and the pointer are at: a `{ node }`, a `{ rule }` or nothing. */
let chosen = {};
let pointed = {};
/** The work that waits, and whether there are edits that leaving the page would lose. */
const due = { check: false, parse: false };
let isEdited = false;

const grammar = new Editor(byId("grammar"), {
  onEdit() {
    files = files.with(shownFile(), { ...files[shownFile()], text: grammar.text });
    isEdited = true;
    refresh({ check: true });
  },
  onPoint: (offset) => point({ rule: ruleAt(offset) }),
  onMove: (offset) => choose({ rule: ruleAt(offset) }),
});

const input = new Editor(byId("input"), {
  onEdit() {
    isEdited = true;
    refresh({ parse: true });
  },
  onPoint: (offset) => point({ node: offset === undefined ? undefined : tree.nodes.at(offset) }, tree),
  onMove(offset) {
    const node = tree.nodes.at(offset);
    if (node !== undefined) tree.choose(node);
    choose({ node });
    revealRule();
  },
});

const tree = new TreeView(byId("tree"), {
  onPoint: (node) => point({ node }, input),
  onMove(node) {
    choose({ node });
    input.reveal(tree.nodes.start[node]);
    revealRule();
  },
});

function shownFile() {
  return byId("file").selectedIndex;
}

function ruleAt(offset) {
  return checked.rules.find(({ file, start, end }) => file === shownFile() && start <= offset && offset <= end)?.name;
}

function ruleOf({ node, rule }) {
  const name = node === undefined ? rule : tree.nodes.titleOf(node);
  return checked.rules.find((one) => one.name === name);
}

/** Marks what the pointer is at, and scrolls the `other` pane to it. */
function point(target, other) {
  if (target.node === pointed.node && target.rule === pointed.rule) return;
  pointed = target;
  if (target.node !== undefined) other.reveal(other === tree ? target.node : tree.nodes.start[target.node]);
  showMarks();
}

function choose(target) {
  [chosen, pointed] = [target, {}];
  showMarks();
}

function chooseRule(name) {
  choose({ rule: name });
  revealRule();
}

function revealRule() {
  const rule = ruleOf(chosen);
  if (!rule) return;
  showFile(rule.file);
  grammar.reveal(rule.start);
}

function showMarks() {
  const target = (pointed.node ?? pointed.rule) === undefined ? chosen : pointed;
  const [rule, { nodes }] = [ruleOf(target), tree];
  const marked = target.node === undefined ? nodes.outermost(target.rule) : [target.node];
  input.show({ marks: marked.map((node) => [nodes.start[node], nodes.end[node], "mark"]) });
  grammar.show({ marks: rule?.file === shownFile() ? [[rule.start, rule.end, "mark"]] : [] });
  tree.mark((node) => node === target.node || nodes.titleOf(node) === target.rule);
  if (rule && rule.name !== byId("rule").value) {
    byId("rule").value = rule.name;
    showDiagram();
  }
}

function showDiagram() {
  const rule = checked.rules[byId("rule").selectedIndex];
  const follow = (index) => {
    chooseRule(checked.rules[index].name);
    byId("rule").focus();
  };
  byId("diagram").replaceChildren(
    ...(rule?.docs ? [element("p", {}, rule.docs)] : []),
    ...(rule?.track ? [railroad(rule.track, follow)] : []),
  );
}

function showFile(file) {
  byId("file").selectedIndex = file;
  if (grammar.text !== files[file].text) grammar.text = files[file].text;
  const problems = checked.problems.filter((problem) => problem.file === file);
  grammar.show({ colors: structuredClone(checked.colors[file] ?? []), problems: problems.map(underline) });
  showMarks();
}

function underline({ start, end, severity, message }) {
  return [start, end, severity, message];
}

function showProblems() {
  const problems = [...(failure ? [{ severity: "error", message: failure }] : []), ...checked.problems, ...errors];
  const item = ({ file, start, line, column, severity, message, help }) => {
    const name = file === undefined ? "Input" : baseName(files[file]);
    const button = element(
      "button",
      {},
      element("span", { class: `place ${severity}` }, line ? `${name} ${line}:${column}` : "Not parsed"),
      element("span", {}, message),
      element("span", { class: "help" }, help ?? ""),
    );
    button.addEventListener("click", () => {
      if (file !== undefined) showFile(file);
      if (line) (file === undefined ? input : grammar).goTo(start);
    });
    return element("li", {}, button);
  };
  byId("problems").replaceChildren(...problems.slice(0, MOST_PROBLEMS).map(item));
  const cut = problems.length > MOST_PROBLEMS ? `The first ${MOST_PROBLEMS} of ` : "";
  byId("count").value = problems.length ? cut + counted(problems.length, "problem") : "None";
  const isStale = failure !== undefined || files !== soundFiles;
  byId("tree").classList.toggle("stale", isStale);
  byId("summary").value = isStale ? "Out of date" : counted(tree.nodes.length, "node");
}

/** Gives a menu these options, and keeps its choice if that is still among them. */
function offer(menu, names) {
  const { value } = menu;
  menu.replaceChildren(...names.map((name) => new Option(name, name, false, name === value)));
}

/** The server's answer, unless it `isOutdated` when it comes: a large one takes long to read. */
async function ask(path, body, isOutdated = () => false) {
  const options = body && { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) };
  const response = await fetch(path, options).catch(() => {
    throw new Error("`squirrel play` is no longer running");
  });
  if (!response.ok) throw new Error(await response.text());
  const text = await response.text();
  return isOutdated() ? undefined : JSON.parse(text);
}

async function check() {
  const sent = files;
  const answer = await ask("check", { files: sent }, () => due.check);
  if (!answer) return;
  checked = answer;
  if (checked.problems.every(({ severity }) => severity !== "error")) {
    [soundFiles, due.parse] = [sent, true];
    // The first rule stays the start rule when another takes its place.
    if (byId("start").selectedIndex === 0) byId("start").replaceChildren();
    offer(byId("start"), checked.rules.filter(({ canStart }) => canStart).map(({ name }) => name));
  }
  offer(byId("rule"), checked.rules.map(({ name }) => name));
  showDiagram();
  showFile(shownFile());
}

async function parse() {
  if (!soundFiles) return;
  const [{ text }, start, policy] = [input, byId("start").value, byId("policy").value];
  const question = { files: soundFiles, input: text, start, policy, crlf: byId("line-end").value === "crlf" };
  const answer = await ask("parse", question, () => due.parse || !soundFiles);
  if (!answer) return;
  errors = answer.errors;
  [chosen, pointed] = [{ rule: chosen.rule }, { rule: pointed.rule }];
  input.show({ colors: answer.colors, problems: errors.map(underline) });
  tree.show(new Nodes(text, answer.nodes));
  showMarks();
}

/** Does the `work` that an edit calls for. One request runs at a time, and edits meanwhile share the next. */
async function refresh(work) {
  Object.assign(due, work);
  if (document.body.ariaBusy === "true") return;
  document.body.ariaBusy = true;
  while (due.check || due.parse) {
    const step = due.check ? "check" : "parse";
    due[step] = false;
    failure = await { check, parse }[step]().catch((error) => error.message);
    showProblems();
  }
  document.body.ariaBusy = false;
}

function open(example) {
  files = example.files.map(({ name, text }) => ({ name, text: withLineFeeds(text) }));
  [soundFiles, errors, chosen] = [undefined, [], {}];
  checked = { rules: [], problems: [], colors: [] };
  input.text = withLineFeeds(example.input);
  byId("line-end").value = example.input.includes("\r\n") ? "crlf" : "lf";
  for (const menu of ["file", "start", "rule"]) byId(menu).replaceChildren();
  offer(byId("file"), files.map(baseName));
  tree.show(new Nodes());
  showFile(0);
  refresh({ check: true });
}

for (const menu of ["start", "policy", "line-end"]) byId(menu).onchange = () => refresh({ parse: true });
byId("file").onchange = () => showFile(shownFile());
byId("look").onchange = ({ target }) => (document.documentElement.style.colorScheme = target.value);
byId("rule").onchange = ({ target }) => {
  showDiagram();
  chooseRule(target.value);
};

try {
  const examples = await ask("examples");
  // Each example keeps its edits while another is open.
  let current = examples[0];
  offer(byId("example"), examples.map(baseName));
  byId("example").onchange = ({ target }) => {
    const lineEnd = byId("line-end").value === "crlf" ? "\r\n" : "\n";
    Object.assign(current, { files, input: input.text.replaceAll("\n", lineEnd) });
    open((current = examples[target.selectedIndex]));
  };
  addEventListener("beforeunload", (event) => isEdited && event.preventDefault());
  open(current);
} catch (error) {
  failure = error.message;
  showProblems();
}
