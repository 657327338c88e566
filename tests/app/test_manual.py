import re

import yure
from support.records import ROOT
from yure.model.file import parse_model
from yure_app.cli.commands import run

DOCS = ROOT / "docs"


def blocks(page, language):
    found = re.findall(
        rf"^```{language}\n(.*?)^```", (DOCS / page).read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE
    )
    assert found
    return found


def test_the_scripting_examples_run_and_use_every_public_function(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for line in blocks("scripting.md", "sh")[0].splitlines():
        assert run(line.split()[1:]) == 0, line
    script = "\n".join(blocks("scripting.md", "python"))
    exec(script, {})
    assert set(yure.__all__) - set(re.findall(r"yure\.(\w+)", script)) == {"InputError", "__version__"}


def test_the_model_file_example_is_a_model():
    assert len(yure.modes(parse_model(blocks("file-formats.md", "toml")[0])).periods) == 3


def test_links_and_pictures_exist():
    for page in (ROOT / "README.md", *DOCS.glob("*.md")):
        for target in re.findall(r"\]\(([^)]+)\)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), (page.name, target)
