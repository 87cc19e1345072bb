"""Who signs, and with what. Everything but passwords and PINs is remembered."""

from collections.abc import Callable
from itertools import count
from pathlib import Path

from PySide6.QtWidgets import QFormLayout, QHBoxLayout, QLineEdit, QWidget

from engine.calc.errors import InputError
from engine.report.identity import load_identity, make_identity
from engine.report.pictures import read_seal
from engine.report.signers import Key, Signer, without_secrets
from gui.dialogs import button, file_to_open
from gui.folders import folder, settings
from gui.theme import plain_label
from gui.widgets.chooser import Chooser

IDENTITIES = "PKCS#12 identity (*.p12 *.pfx)"
FILE, CARD, NEW = "An identity file (.p12, .pfx)", "A smart card or token (PKCS#11)", "A new self-signed identity"
SELF_SIGNED = "A self-signed identity shows that a report is unchanged, but not who signed it."


def with_browse(line: QLineEdit, choose: Callable[[], Path | None]) -> QWidget:
    def fill() -> None:
        if path := choose():
            line.setText(str(path))
            line.setModified(False)

    layout = QHBoxLayout(row := QWidget())
    layout.setContentsMargins(0, 0, 0, 0)
    layout.addWidget(line, 1)
    layout.addWidget(button("Browse…", fill))
    return row


def secret_line() -> QLineEdit:
    return QLineEdit(echoMode=QLineEdit.EchoMode.Password)


def new_identity(path: Path, name: str, password: str, again: str) -> None:
    if not name.strip():
        raise InputError.at((), "Give the name that is to stand in the signature.")
    if not password:
        raise InputError.at((), "Choose a password to protect the new identity, and type it twice.")
    if password != again:
        raise InputError.at((), "The two passwords differ.")
    make_identity(path, name, password)
    settings().setValue("identity", str(path))


class SignerForm(QWidget):
    def __init__(self, name: str = "") -> None:
        super().__init__()
        self._remembered: dict[str, QLineEdit] = {}
        self.file, self.library = self._line("identity"), self._line("token library", "from the card's maker")
        self.token, self.certificate = (self._line(key, "if there are several") for key in ("token", "certificate"))
        self.licence, self.seal = self._line("licence", "optional"), self._line("seal", "optional, PNG or JPEG")
        self.server = self._line("timestamp server", "optional, RFC 3161")
        self.name, self.password, self.again, self.pin = QLineEdit(name), secret_line(), secret_line(), secret_line()
        self.kind = Chooser()
        self.kind.addItems([FILE, CARD, NEW])
        every = (FILE, CARD, NEW)
        self._rows = (
            ("Sign with", self.kind, every),
            ("", plain_label(SELF_SIGNED, "quiet"), (NEW,)),
            ("Identity", self._browsing(self.file, "Identity", IDENTITIES), (FILE,)),
            ("Library", self._browsing(self.library, "PKCS#11 library", "Library (*.so *.dll *.dylib)"), (CARD,)),
            ("Token", self.token, (CARD,)),
            ("Certificate", self.certificate, (CARD,)),
            ("PIN", self.pin, (CARD,)),
            ("Your name", self.name, (NEW,)),
            ("Password", self.password, (FILE, NEW)),
            ("Password again", self.again, (NEW,)),
            ("Licence number", self.licence, every),
            ("Seal", self._browsing(self.seal, "Seal", "Picture (*.png *.jpg *.jpeg)"), every),
            ("Timestamp server", self.server, every),
        )
        self._form = QFormLayout(self)
        self._form.setContentsMargins(0, 0, 0, 0)
        for label, widget, _ in self._rows:
            self._form.addRow(label, widget) if label else self._form.addRow(widget)
        self.kind.setCurrentText(CARD if settings().value("signs with") == CARD else FILE if self.file.text() else NEW)
        self.kind.currentTextChanged.connect(self._show_rows)
        self._show_rows()

    def _line(self, key: str, hint: str = "") -> QLineEdit:
        self._remembered[key] = QLineEdit(str(settings().value(key, "")), placeholderText=hint)
        return self._remembered[key]

    def _browsing(self, line: QLineEdit, title: str, filters: str) -> QWidget:
        return with_browse(line, lambda: file_to_open(self, title, filters))

    def _show_rows(self) -> None:
        for _, widget, kinds in self._rows:
            self._form.setRowVisible(widget, self.kind.currentText() in kinds)

    @property
    def first_to_fill(self) -> QLineEdit:
        if self.kind.currentText() == NEW and not self.name.text():
            return self.name
        return self.pin if self.kind.currentText() == CARD else self.password

    def signer(self) -> Signer:
        seal = read_seal(Path(self.seal.text())) if self.seal.text() else b""
        signer = Signer(self._key(), self.licence.text().strip(), seal, self.server.text().strip() or None)
        for key, line in self._remembered.items():
            settings().setValue(key, without_secrets(line.text()) if line is self.server else line.text())
        settings().setValue("signs with", self.kind.currentText())
        return signer

    def _key(self) -> Key:
        if self.kind.currentText() == CARD:
            from engine.report.token import load_token_key

            if not self.library.text():
                raise InputError.at((), "Choose the PKCS#11 library that came with the card.")
            return load_token_key(
                Path(self.library.text()), self.pin.text(), self.token.text(), self.certificate.text()
            )
        if self.kind.currentText() == NEW:
            path = next(each for n in count(1) if not (each := folder("identities") / f"identity-{n}.p12").exists())
            new_identity(path, self.name.text(), self.password.text(), self.again.text())
            self.file.setText(str(path))
            self.kind.setCurrentText(FILE)
        if not self.file.text():
            raise InputError.at((), "Choose an identity file, or make one.")
        return load_identity(Path(self.file.text()), self.password.text())
