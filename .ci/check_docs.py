"""Runs the examples in the README and the docs as they are printed. `LR26` names the program.

Each page runs in a folder of its own, block by block:

- `sh`: every line but those that start with `cargo`, `pip` or `python3`, which need the checkout. A line
  that ends in `# status N` must exit with that status.
- `python`: as a script, after the page's earlier ones.
- `toml` and `csv`: saved under the name that follows the language.
- `text output`: each of its lines must be in what the last `sh` or `python` block printed; `...` stands for anything.
"""

import os
import re
import subprocess
import sys
import tempfile
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
# It parts what one Python block prints from what those before it do.
MARK = "\f"
ENVIRONMENT = dict(os.environ, PATH=f"{Path(os.environ['LR26']).parent}:{os.environ['PATH']}", MPLBACKEND="agg")


def run(command: list[str], folder: str, status: int = 0) -> str:
    done = subprocess.run(command, cwd=folder, env=ENVIRONMENT, capture_output=True, text=True, check=False)
    if done.returncode != status:
        sys.exit(f"{command[-1]}\nexited with {done.returncode}, not {status}:\n{done.stdout}{done.stderr}")
    return done.stderr + done.stdout


def run_shell(block: str, folder: str) -> str:
    printed = ""
    for line in block.replace("\\\n", " ").splitlines():
        if not line.startswith(("cargo", "pip", "python3")):
            status = re.search(r"# status (\d+)$", line)
            printed += run(["bash", "-c", line], folder, int(status[1]) if status else 0)
    return printed


def check(page: Path) -> int:
    """Checks a page's links, runs its blocks, and returns their number."""
    text, printed, script = page.read_text(), "", ""
    for link in re.findall(r"\]\(([^)#:]+)[)#]", text):
        if not (page.parent / link).exists():
            sys.exit(f"{page.name} links to {link}, which does not exist")
    blocks = re.findall(r"^```(\w+) ?(\S*)\n(.*?)^```$", text, re.MULTILINE | re.DOTALL)
    with tempfile.TemporaryDirectory() as folder:
        for language, name, block in blocks:
            if language == "sh":
                printed = run_shell(block, folder)
            elif language == "python":
                script += f"print({MARK!r})\n{block}"
                printed = run([sys.executable, "-c", script], folder).rsplit(MARK, 1)[1]
            elif name == "output":
                for line in block.splitlines():
                    if not re.search(".*".join(map(re.escape, line.split("..."))), printed):
                        sys.exit(f"{page.name} shows\n{line}\nbut the command printed\n{printed}")
            elif name:
                Path(folder, name).write_text(block)
    return len(blocks)


if __name__ == "__main__":
    pages = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
    print(f"the docs hold {sum(map(check, pages))} blocks, and all run as printed")
