"""Uses the page of `squirrel play` in Chromium. `SQUIRREL` is the path of the command."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

from chromium import Chromium

GRAMMAR = """\
List <- "[" items:(Word / List)* % "," "]";
/// Some letters.
@token Word <- [^,\\[\\] \\r\\n]+;
@trivia ~Space <- [ \\r\\n]+;
"""

SETTLED = """(async () => {
  const frame = () => new Promise(requestAnimationFrame);
  do await frame(); while (document.body.ariaBusy !== "false");
  await frame();
})()"""


class Playground(unittest.TestCase):
    def setUp(self):
        self.browser = Chromium()
        self.addCleanup(self.browser.close)

    def tearDown(self):
        self.assertEqual(self.browser.reported("Runtime.exceptionThrown"), [])
        self.assertEqual([log for log in self.browser.reported("Log.entryAdded") if log["entry"]["source"] == "security"], [])
        for sent in self.browser.reported("Network.requestWillBeSent"):
            self.assertTrue(sent["request"]["url"].startswith(self.url), sent)

    def start(self, text, **files):
        folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        for name, content in {"list": GRAMMAR, **files}.items():
            (folder / f"{name}.peg").write_text(content)
        (folder / "input").write_bytes(text.encode())
        command = [os.environ["SQUIRREL"], "play", "list.peg", "input"]
        server = self.enterContext(subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True))
        self.addCleanup(server.kill)
        self.url = server.stdout.readline().strip()
        self.browser.open(self.url)

    def read(self, script):
        self.browser.evaluate(SETTLED)
        return self.browser.evaluate(script)

    def texts(self, selector):
        return self.read(f"[...document.querySelectorAll({selector!r})].map((found) => found.textContent)")

    def rows(self):
        return self.texts("[role=treeitem]")

    def painted(self, name, pane):
        """The text that has this highlight in an editor."""
        return self.read(
            f"""[...CSS.highlights.get({name!r}) ?? []]
            .filter((range) => document.getElementById("{pane}-pane").contains(range.startContainer)).map(String)"""
        )

    def place(self, selector, text):
        """The middle of the first character of `text` in these elements."""
        return self.read(
            f"""{{
              const node = [...document.querySelectorAll({selector!r})].find((one) => one.textContent.includes({text!r})).firstChild;
              const [range, start] = [new Range(), node.data.indexOf({text!r})];
              range.setStart(node, start);
              range.setEnd(node, start + 1);
              const {{ x, y, width, height }} = range.getBoundingClientRect();
              [x + width / 2, y + height / 2];
            }}"""
        )

    def type(self, pane, start, end, text):
        self.read(f"{{ const area = document.getElementById({pane!r}); area.focus(); area.setSelectionRange({start}, {end}); }}")
        self.browser.type(text)

    def select(self, menu, value):
        self.read(f"{{ const menu = document.getElementById({menu!r}); menu.value = {value!r}; menu.dispatchEvent(new Event('change')); }}")

    def test_both_texts_are_parsed_as_one_types(self):
        self.start("[😀, b]")
        self.assertEqual(self.rows(), ["List", 'items: Word "😀"', 'items: Word "b"'])
        self.select("policy", "strict")
        self.type("input", 7, 7, " ]")
        self.assertEqual(self.painted("error", "input"), ["]"])
        self.assertRegex(self.texts("#problems button")[0], r"^Input 1:8.")
        self.type("grammar", 19, 23, "Wort")
        self.assertEqual(self.painted("error", "grammar"), ["Wort"])
        self.assertIn("Wort", self.read("document.querySelector('#grammar-pane [data-note]').dataset.note"))
        self.assertEqual(self.texts("#summary"), ["Out of date"])
        self.type("grammar", 19, 23, "Word")
        self.type("input", 7, 9, "c")
        self.type("input", 6, 8, "c]")
        self.assertEqual((self.rows()[2], self.texts("#count")), ('items: Word "bc"', ["None"]))

    def test_pointing_marks_the_other_panes(self):
        self.start("[a,\r\n [b]]")
        self.browser.point(*self.place("#tree .text", "b"))
        self.assertEqual(self.painted("mark", "input"), ["b"])
        self.assertEqual(self.painted("mark", "grammar"), [GRAMMAR.splitlines()[2]])
        self.assertEqual(self.texts("#diagram p"), ["Some letters."])
        self.browser.point(*self.place("#input-pane .lines div div", "[b"))
        self.assertEqual(self.texts("#tree .marked"), ["items: List"])
        self.assertEqual(self.texts("#diagram .rule"), ["Word", "List"])
        self.browser.point(*self.place("#grammar-pane .lines div div", "@token"))
        self.assertEqual((self.painted("mark", "input"), len(self.texts("#tree .marked"))), (["a", "b"], 2))

    def test_the_keyboard_reaches_and_folds_the_tree(self):
        self.start("[[a], b]")
        self.type("input", 0, 0, " ")
        self.rows()
        self.browser.press("Tab", "ArrowDown", "ArrowLeft")
        self.assertEqual(self.rows(), ["List", 'items: List "[a]"', 'items: Word "b"'])
        self.assertEqual(self.painted("mark", "input"), ["[a]"])
        self.browser.press("ArrowRight", "ArrowRight")
        self.assertEqual(self.texts("[aria-selected=true]"), ['items: Word "a"'])
        self.browser.press("Home", "Enter")
        self.assertEqual(len(self.rows()), 1)

    def test_the_menus(self):
        self.start("[a")
        self.assertIn("<missing `]`>", self.rows())
        self.select("policy", "strict")
        self.assertEqual((self.rows(), self.texts("#count")), ([], ["1 problem"]))
        self.type("input", 0, 2, "a")
        self.select("start", "Word")
        self.assertEqual(self.rows(), ['Word "a"'])
        self.select("policy", "repair")
        for example in self.texts("#example option")[1:]:
            self.select("example", example)
            self.assertGreater(len(self.rows()), 5, example)
            self.assertEqual([place for place in self.texts("#problems .place") if ".peg" in place], [])
        backgrounds = set()
        for look in ["light", "dark"]:
            self.select("look", look)
            backgrounds.add(self.read("getComputedStyle(document.body).backgroundColor"))
        self.assertEqual(len(backgrounds), 2)

    def test_a_node_leads_to_its_rule_in_an_imported_file(self):
        self.start("ab", list='@import "part.peg";\nStart <- Part;', part="Part <- [a-z]+;")
        self.browser.click(*self.place("#tree .title", "Part"))
        self.assertEqual(self.painted("mark", "grammar"), ["Part <- [a-z]+;"])

    def test_markup_stays_text(self):
        markup = "<img/src=x/onerror=alert(1)>"
        self.start(f"[{markup}]{markup}", list=f"/// {markup}\n" + GRAMMAR.replace('"]";', f'"]" "!{markup}"?;'))
        self.assertIn(f"items: Word {json.dumps(markup)}", self.rows())
        self.assertEqual(self.texts("#diagram p"), [markup])
        self.assertEqual(self.read("document.querySelectorAll('main img').length"), 0)

    def clipboard(self, action, text=""):
        """Pastes `text` in the input, or copies from it, and gives what the clipboard then has."""
        return self.read(
            f"""{{
              const clipboardData = new DataTransfer();
              clipboardData.setData("text/plain", {json.dumps(text)});
              document.getElementById("input").dispatchEvent(new ClipboardEvent({action!r}, {{ clipboardData }}));
              clipboardData.getData("text/plain");
            }}"""
        )

    def test_a_megabyte_puts_little_in_the_page(self):
        lines = "[some, words, in, a, list],\n" * 40_000
        self.start("[last]")
        self.type("input", 1, 1, "\n")
        self.clipboard("paste", lines)
        self.browser.type("at_")
        self.assertEqual(self.texts("#summary"), ["240,002 nodes"])
        self.browser.press("Tab", "Tab", "Home", "ArrowDown")
        self.assertEqual(self.painted("mark", "input"), ["[some, words, in, a, list]"])
        self.browser.press("End")
        self.assertEqual((self.rows()[-1], self.painted("mark", "input")), ('items: Word "at_last"', ["at_last"]))
        self.assertTrue(self.texts("#input-pane .numbers")[0].endswith("\n40002"))
        self.assertLess(self.read("document.querySelectorAll('*').length"), 1000)
        self.assertLess(self.read("document.getElementById('input').textLength"), 150_000)

        self.read("document.getElementById('input').select()")
        self.assertTrue(self.clipboard("copy") == f"[\n{lines}at_last]")
        self.type("input", 0, len(lines), "[]")
        self.assertEqual(self.rows(), ['List "[]"'])
