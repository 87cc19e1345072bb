"""PAdES signatures in the boxes on page one. Each is verified before it is handed out."""

from __future__ import annotations

import base64
import io
from typing import TYPE_CHECKING
from urllib.parse import unquote, urlsplit

from pyhanko.pdf_utils.content import PdfContent
from pyhanko.pdf_utils.incremental_writer import IncrementalPdfFileWriter
from pyhanko.pdf_utils.layout import AxisAlignment, BoxConstraints, Margins, SimpleBoxLayoutRule
from pyhanko.pdf_utils.misc import PdfError
from pyhanko.pdf_utils.reader import PdfFileReader
from pyhanko.sign import fields, signers, timestamps
from pyhanko.sign.general import SigningError
from pyhanko.stamp import StaticStampStyle

from engine.calc.errors import InputError
from engine.report.layout import SIGNERS, Paper
from engine.report.signers import Signer, mechanism_for, without_secrets
from engine.report.stamp import stamp
from engine.report.verifying import LICENCE, verify

if TYPE_CHECKING:
    from engine.report.rerun import Rerun

_TIMEOUT = 15  # seconds
_SERVER = ("timestamp server",)
_ENGINEER, _CHECKER = SIGNERS
_WHOLE_BOX = SimpleBoxLayoutRule(AxisAlignment.ALIGN_MID, AxisAlignment.ALIGN_MID, Margins())


class _Writer(IncrementalPdfFileWriter):
    def _update_meta(self) -> None:
        """pyHanko would rewrite the metadata in a form that not every PDF/A validator reads."""


class _Stamp(PdfContent):
    def __init__(self, signer: Signer, width: float, height: float) -> None:
        super().__init__(box=BoxConstraints(width, height))
        self._page = stamp(signer, width, height)

    def render(self) -> bytes:
        page = self._ensure_writer.import_page_as_xobject(PdfFileReader(io.BytesIO(self._page)))
        self.resources.xobject["/Stamp"] = page
        return b"/Stamp Do"


def sign(pdf: bytes, signer: Signer) -> bytes:
    return _fill(pdf, _ENGINEER, signer)


def review(pdf: bytes) -> Rerun:
    """What a checker must know first. Refuses a report that is not fit to be countersigned."""
    from engine.report.rerun import rerun

    found = verify(pdf)
    if not found.holds:
        raise InputError.at((), f"Only a signed, unchanged report can be countersigned. {found.verdict}")
    if any(signature.role == _CHECKER for signature in found.signatures):
        raise InputError.at((), "This report has no free box for a checker: it is countersigned already.")
    if not (again := rerun(pdf)).holds:
        raise InputError.at((), "\n".join(["It is not countersigned.", *again.lines()]))
    return again


def countersign(pdf: bytes, signer: Signer) -> tuple[bytes, Rerun]:
    again = review(pdf)
    return _fill(pdf, _CHECKER, signer), again


def _clock(url: str) -> timestamps.HTTPTimeStamper:
    try:
        parts = urlsplit(url)
        if parts.scheme not in ("http", "https") or not parts.hostname or parts.port == 0:
            raise ValueError
    except ValueError:
        raise InputError.at(_SERVER, "Its address must begin with http:// or https://, and name a host.") from None
    login = base64.b64encode(unquote(f"{parts.username}:{parts.password or ''}").encode()).decode()
    address = parts._replace(netloc=parts.netloc.rpartition("@")[2]).geturl()
    return timestamps.HTTPTimeStamper(
        address, timeout=_TIMEOUT, headers={"Authorization": f"Basic {login}"} if parts.username else None
    )


def _box(writer: IncrementalPdfFileWriter, field: str) -> tuple[float, float]:
    """Its width and height. It is made if it is missing, as in a report of release 0.1.0 that another tool signed."""
    _, _, *size = writer.find_page_for_modification(0)[0].get_object()["/MediaBox"]  # type: ignore[no-untyped-call]
    left, bottom, right, top = box = Paper(*map(float, size)).signature_box(field)
    if not list(fields.enumerate_sig_fields(writer, with_name=field)):
        fields.append_signature_field(writer, fields.SigFieldSpec(field, on_page=0, box=box))
    return right - left, top - bottom


def _fill(pdf: bytes, field: str, signer: Signer) -> bytes:
    clock = _clock(signer.timestamp_url) if signer.timestamp_url else None
    server = without_secrets(signer.timestamp_url or "")
    writer = _Writer(io.BytesIO(pdf), strict=False)
    details = signers.PdfSignatureMetadata(
        field,
        md_algorithm=mechanism_for(signer.key.signing_certificate)[0],
        name=signer.name,
        reason=("Prepared" if field == _ENGINEER else "Checked") + (LICENCE + signer.licence) * bool(signer.licence),
        subfilter=fields.SigSeedSubFilter.PADES,
    )
    style = StaticStampStyle(
        border_width=0, background=_Stamp(signer, *_box(writer, field)), background_layout=_WHOLE_BOX
    )
    with signer.key.opened() as key:
        try:
            job = signers.PdfSigner(details, key, timestamper=clock, stamp_style=style)
            signed = bytes(job.sign_pdf(writer, existing_fields_only=True).getvalue())
        except (SigningError, PdfError) as error:
            raise InputError.at((), f"The report cannot be signed: {error}") from None
        except (OSError, ValueError, TypeError, KeyError) as error:
            if clock is None:
                raise
            raise InputError.at(_SERVER, f"{server} gave no timestamp: {_cause(error)}.") from None
    found = verify(signed)
    made = next((each for each in found.signatures if each.role == field), None)
    if clock and made and not made.timestamp:
        raise InputError.at(_SERVER, f"{server} gave a timestamp that is not for this signature. Nothing was signed.")
    if not found.holds:
        raise InputError.at(
            (), "The new signature does not verify, so nothing was signed. Is the certificate the key's?"
        )
    return signed


def _cause(error: Exception) -> str:
    """The libraries' own messages may quote the address with its secrets."""
    if status := getattr(error.__cause__, "status", None):
        return "its answer is no timestamp" if status == 200 else f"it answered with HTTP status {status}"
    if not isinstance(error, OSError):
        return "its answer is no timestamp"
    return "it cannot be reached" if error.__cause__ or isinstance(error, TimeoutError) else str(error).rstrip(".")
