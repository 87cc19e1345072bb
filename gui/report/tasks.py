"""Exporting, signing and verifying reports."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QTimer, QUrl
from PySide6.QtGui import QDesktopServices, QFont, QTextCharFormat, QTextCursor
from PySide6.QtWidgets import QCheckBox, QFormLayout, QLineEdit, QPlainTextEdit, QWidget

from engine.calc.check import Status
from engine.calc.errors import InputError
from engine.calc.progress import Progress
from engine.calc.result import ItemResult
from engine.model.attached import MAX_REPORT_BYTES
from engine.model.output import Kind, check_output, write_file
from engine.model.storage import read_bytes
from engine.report.rendering import font_notices
from engine.report.rerun import rerun
from engine.report.signers import Signer
from engine.report.stamp import stamp_notices
from engine.report.write import write_report
from gui.dialogs import Button, TaskDialog, button, file_to_open, file_to_save, message, settled
from gui.document import Document
from gui.folders import settings
from gui.forms.layout import stack
from gui.jobs import run_job
from gui.report.signer import IDENTITIES, SELF_SIGNED, SignerForm, new_identity, secret_line, with_browse
from gui.theme import plain_label

_REPORTS = "PDF report (*.pdf)"


def extras_of(document: Document) -> list[ItemResult]:
    return [result for results in document.extras.values() for result in results.values()]


class ExportForm(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        report, name = document.project.report, f"{document.stem}.pdf"
        folder = document.path.parent if document.path else Path(str(settings().value("folder", str(Path.home()))))
        self.file, self.signer = QLineEdit(str(folder / name)), SignerForm(report.author)
        self.signed = QCheckBox("Sign the report now. Otherwise it can be signed with any other tool.")
        self.signed.setChecked(str(settings().value("signs", "yes")) == "yes")
        self.signed.toggled.connect(self.signer.setEnabled)
        self.signer.setEnabled(self.signed.isChecked())
        self._folder, self._agreed = folder, list[Path]()
        self.chosen: tuple[Path, Signer | None] | None = None
        form = QFormLayout(self)
        form.addRow(
            plain_label(
                f"A {report.length} report in {report.units} units, as PDF/A-3 with the project attached.", "quiet"
            )
        )
        if document.analysis and not document.is_stale and document.analysis.verdict is Status.FAIL:
            form.addRow(plain_label("✖ At least one check fails, and the report will say so.", "fail"))
        form.addRow("File", with_browse(self.file, partial(self._browse, name)))
        form.addRow(self.signed)
        form.addRow(self.signer)
        self.setMinimumWidth(560)
        QTimer.singleShot(0, self, self.signer.first_to_fill.setFocus)

    def _browse(self, name: str) -> Path | None:
        if path := file_to_save(self, "Export report", name, _REPORTS):
            self._agreed.append(path)
        return path

    def choose(self) -> None:
        if not (typed := self.file.text().strip()):
            raise InputError.at((), "Give the report's file a name.")
        path = self._folder / Path(typed if typed.lower().endswith(".pdf") else f"{typed}.pdf").expanduser()
        if check_output(path, Kind.REPORT) and path not in self._agreed:
            self._agreed.append(path)
            raise InputError.at((), f"{path.name} exists. Export again to replace it; if it is signed, a copy is kept.")
        self.chosen = path, self.signer.signer() if self.signed.isChecked() else None
        settings().setValue("signs", "yes" if self.signed.isChecked() else "no")


def export(parent: QWidget, document: Document) -> None:
    if not settled(parent):
        return
    form = ExportForm(document)
    if not TaskDialog(parent, "Export report", form, form.choose, "Export").run() or not form.chosen:
        return
    (path, signer), notes = form.chosen, font_notices(document.project)
    work = partial(write_report, document.project, path, signer=signer, extras=extras_of(document), tell=notes.append)
    if run_job(parent, "Export report", work):
        text = f"Wrote {path}, {f'signed by {signer.name}' if signer else 'unsigned'}."
        notes += stamp_notices(signer) if signer else []
        if message(parent, "Export report", "\n\n".join([text, *notes]), Button.Open | Button.Close) == Button.Open:
            QDesktopServices.openUrl(QUrl.fromLocalFile(path))


def _show(findings: QPlainTextEdit, lines: list[str]) -> QPlainTextEdit:
    """The first line is the answer."""
    findings.setMinimumWidth(640)
    findings.setPlainText("\n".join(lines))
    verdict = QTextCursor(findings.document())
    verdict.select(QTextCursor.SelectionType.BlockUnderCursor)
    (bold := QTextCharFormat()).setFontWeight(QFont.Weight.Bold)
    verdict.mergeCharFormat(bold)
    return findings


def countersign(parent: QWidget, document: Document) -> None:
    from engine.report import signing, verifying

    if not (path := file_to_open(parent, "Report to countersign", _REPORTS)):
        return

    def review(progress: Progress) -> tuple[bytes, list[str]]:
        pdf = read_bytes(path, MAX_REPORT_BYTES)
        return pdf, [*signing.review(pdf).lines(), *verifying.verify(pdf).lines()]

    if not (reviewed := run_job(parent, "Verify and re-run", review)):
        return
    (pdf, lines), form, chosen, notes = reviewed, SignerForm(), list[Signer](), list[str]()
    body = stack(_show(QPlainTextEdit(readOnly=True), lines), form)
    if not TaskDialog(parent, f"Countersign {path.name}", body, lambda: chosen.append(form.signer()), "Sign").run():
        return

    def work(progress: Progress) -> bool:
        write_file(path, signing.countersign(pdf, chosen[0])[0], Kind.REPORT, notes.append)
        return True

    if run_job(parent, "Countersign", work):
        text = f"{path} is countersigned by {chosen[0].name}."
        message(parent, "Countersign", "\n\n".join([text, *stamp_notices(chosen[0]), *notes]))


def verify(parent: QWidget, document: Document) -> None:
    from engine.report import verifying

    if not (path := file_to_open(parent, "Report to verify", _REPORTS)):
        return
    findings, trusted = QPlainTextEdit(readOnly=True), list[Path]()
    findings.setMinimumSize(720, 320)

    def work(progress: Progress) -> list[str]:
        roots = [certificate for file in trusted for certificate in verifying.read_certificates(file)]
        found = verifying.verify(pdf := read_bytes(path, MAX_REPORT_BYTES), roots)
        if not found.content_unchanged:
            return list(found.lines())
        again = rerun(pdf)
        return [*["The re-run does not bear this report out."] * (not again.holds), *found.lines(), *again.lines()]

    def run() -> bool:
        if lines := run_job(parent, "Verify and re-run", work):
            _show(findings, lines)
        return lines is not None

    def trust() -> None:
        if file := file_to_open(findings, "Certificate to trust", "Certificate (*.pem *.crt *.cer *.der)"):
            trusted.append(file)
            if not run():
                trusted.pop()

    if run():
        body = stack(findings, button("Trust a certificate…", trust))
        TaskDialog(parent, path.name, body, lambda: None, "Close").run()


def make_identity(parent: QWidget, document: Document | None = None) -> None:
    name, password, again = QLineEdit(), secret_line(), secret_line()
    form = QFormLayout(body := QWidget())
    form.addRow(plain_label(SELF_SIGNED, "quiet"))
    form.addRow("Your name", name)
    form.addRow("Password", password)
    form.addRow("Password again", again)

    def make() -> None:
        if path := file_to_save(body, "Save the identity", f"{name.text()}.p12", IDENTITIES):
            new_identity(path, name.text(), password.text(), again.text())

    TaskDialog(parent, "Self-signed identity", body, make, "Save…").run()
