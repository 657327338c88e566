"""The dialog that chooses a calculation report's title block, language and results, and then writes the report."""

from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QProgressDialog, QWidget

from yure.base.messages import InputError
from yure.project.entries import TitleBlock
from yure.show.form import Choice, Field, Ticks, Values
from yure.show.language import tr
from yure_app.gui.appearance import translation
from yure_app.gui.session.document import Document
from yure_app.gui.widgets import dialogs
from yure_app.gui.widgets.form_dialog import FormDialog
from yure_app.report.content import write_report


class ReportDialog(FormDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        project, tip = document.project, tr("For the title block")
        options = [
            (key, analysis.name + (f" {tr('(out of date)')}" if project.is_out_of_date(key) else ""))
            for key, analysis in project.analyses.items()
            if key in project.results
        ]
        fields = [
            Field("block.title", tr("Title"), tip),
            Field("block.client", tr("Client"), tip),
            Field("block.job_number", tr("Job number"), tip),
            Field("block.author", tr("Prepared by"), tip),
            Choice("language", tr("Language"), tr("Of the report"), options=[("en", "English"), ("ja", "日本語")]),
            Ticks("results", tr("Results"), tr("Their models and motions are included"), options=options, wide=True),
        ]
        values = {
            "block": project.title_block.model_dump(),
            "language": translation.current_language(),
            "results": list(project.results),
        }
        super().__init__(
            parent, tr("Calculation report"), tr("An A4 PDF, in the display units."), fields, values, self._write
        )
        self._document = document

    def _write(self, values: Values) -> None:
        if not values["results"]:
            raise InputError("report.empty", "there is no result to report").at(field="results")
        block = TitleBlock(**values["block"])
        self._document.edit(tr("Edit title block"), self._document.project.model_copy(update={"title_block": block}))
        if path := dialogs.ask_save(
            self, tr("Calculation report"), block.title or tr("Calculation report"), {".pdf": "PDF"}
        ):
            self._write_pages(values, path)

    def _write_pages(self, values: Values, path: Path) -> None:
        progress = QProgressDialog(
            tr("Writing the report…"), tr("Cancel"), 0, 100, self, minimumDuration=0, autoReset=False
        )
        progress.setWindowModality(Qt.WindowModality.ApplicationModal)
        try:
            with translation.using_language(values["language"]):
                for step, (page, pages) in enumerate(write_report(self._document.project, values["results"], path)):
                    progress.setValue(20 + 80 * page // pages if pages else min(step, 19))
                    if progress.wasCanceled():
                        break
        finally:
            progress.deleteLater()
