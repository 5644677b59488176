import re
import shlex
from pathlib import Path

from pypdf import PdfReader

TUTORIAL = (Path(__file__).parents[3] / "docs" / "tutorial.md").read_text(encoding="utf-8")


def blocks(language):
    return re.findall(rf"```{language}\n(.*?)```", TUTORIAL, re.DOTALL)


def test_each_command_prints_what_the_tutorial_shows(stepmark, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name, [text] in (("joist.yaml", blocks("yaml")), ("scripts.csv", blocks("csv"))):
        Path(name).write_text(text, encoding="utf-8")
    sessions = "".join(blocks("console")).split("$ stepmark ")[1:]
    assert len(sessions) == 4
    for session in sessions:
        command, *shown = session.splitlines()
        result = stepmark(*shlex.split(command))
        assert result.status == 0, result.err
        assert [line for line in shown if line not in " ".join(result.out.split())] == []
    assert len(PdfReader("exam/papers.pdf").pages) >= 30
