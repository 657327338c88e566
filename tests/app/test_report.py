import pypdf
import pytest

from support.records import DATA
from support.sample_project import HOSTILE_NAME
from yure_app import translation


@pytest.mark.parametrize(("language", "word"), [("English", "Calculation report"), ("日本語", "層間変形角")])
def test_a_report_of_every_kind_of_result(user, pick, tmp_path, language, word):
    if language != "English" and translation.japanese_font() is None:
        pytest.skip("needs a Japanese font")
    user.window.take([DATA / "format-1" / "project.yure"])
    pick(tmp_path / "計算書.pdf")
    user.main_menu("File", "Calculation report…")
    user.accept(language=language, job_number="J-42")
    pages = pypdf.PdfReader(tmp_path / "計算書.pdf").pages
    texts = [" ".join(page.extract_text().split()) for page in pages]
    whole = " ".join(texts)
    assert word in whole.replace("⾓", "角") and "J-42" in texts[0] and HOSTILE_NAME in texts[0]
    assert f"{1000 * user.result.peak_displacement:.4g}" in whole
    for number, (page, text) in enumerate(zip(pages, texts, strict=True), 1):
        assert (round(page.mediabox.width), round(page.mediabox.height)) == (595, 842)
        assert f"{number} / {len(pages)}" in text
        assert not page.images
        for font in page["/Resources"]["/Font"].values():
            assert "/FontFile2" in font["/DescendantFonts"][0]["/FontDescriptor"]
    assert translation.current_language() == "en"
