"""A report's cover and contents."""

from datetime import date

from PySide6.QtGui import QFont

from yure import __version__
from yure.project.entries import TitleBlock
from yure.show.language import tr
from yure.show.table import Column, Table
from yure_app.report.pages import Pages


def front_pages(font: QFont, block: TitleBlock, body: Pages) -> Pages:
    """The cover and the table of contents for `body`.

    They are laid out twice, because their own length shifts the page numbers that they list.
    """
    return _lay_out_front(font, block, body, len(_lay_out_front(font, block, body, 0)))


def _lay_out_front(font: QFont, block: TitleBlock, body: Pages, front_page_count: int) -> Pages:
    pages = Pages(font)
    pages.skip(190)
    pages.paragraph(tr("Calculation report"), 26.0, bold=True)
    pages.rule()
    pages.paragraph(block.title, 16.0, bold=True)
    pages.skip(170)
    rows = {
        tr("Client"): block.client,
        tr("Job number"): block.job_number,
        tr("Prepared by"): block.author,
        tr("Date"): date.today().isoformat(),
        tr("Program"): f"Yure {__version__}",
    }
    filled = {label: text for label, text in rows.items() if text}
    pages.table(Table("", [Column("", list(filled)), Column("", list(filled.values()))]), headed=False, points=11.0)
    pages.skip(30)
    pages.paragraph(
        tr(
            "Code spectra and formulas were checked against other programs, not against the printed standards. This "
            "report claims compliance with no standard."
        ),
        colour="muted",
    )
    pages.new_page()
    pages.paragraph(tr("Contents"), 13.0, bold=True)
    pages.rule()
    for text, level, page in body.headings:
        pages.entry(text, level, front_page_count + page + 1)
    return pages
