"""Uses both language servers in Neovim. `SQUIRREL` is the path of the command."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path


class Neovim(unittest.TestCase):
    def check(self, scenario):
        script = Path(__file__).resolve().with_name("neovim.lua")
        with tempfile.TemporaryDirectory(suffix=" é") as folder:
            homes = {f"XDG_{name}_HOME": folder for name in ["CACHE", "DATA", "STATE"]}
            done = subprocess.run(
                ["nvim", "--headless", "--clean", "-n", "-c", "lua dofile(vim.env.SCRIPT)"],
                env={**os.environ, **homes, "SCRIPT": script, "SCENARIO": scenario},
                cwd=folder,
                stdin=subprocess.DEVNULL,
                capture_output=True,
                text=True,
                timeout=300,
            )
        self.assertEqual((done.returncode, done.stdout), (0, "passed"), done.stderr)

    def test_the_language_of_a_grammar(self):
        self.check("language")

    def test_grammar_files(self):
        self.check("notation")
