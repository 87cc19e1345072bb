"""What makes a report or a sheet PDF/A-3b (ISO 19005-3): its metadata, colour profile and attached files.

reportlab has no calls for these, so the PDF objects are made here.
"""

import re
from collections.abc import Mapping
from datetime import UTC, datetime
from typing import Any
from xml.sax.saxutils import escape

from reportlab import rl_config
from reportlab.pdfbase.pdfdoc import PDFArray, PDFDictionary, PDFName, PDFStream, PDFString, PDFZCompress

from engine import __version__
from engine.model.attached import PROJECT

PRINTED = 4  # the flag that every annotation must have
_PROGRAM = f"GeoGirder {__version__}"
_XMP = """<?xpacket begin="\ufeff" id="W5M0MpCehiHzreSzNTczkc9d"?>
<x:xmpmeta xmlns:x="adobe:ns:meta/"><rdf:RDF xmlns:rdf="http://www.w3.org/1999/02/22-rdf-syntax-ns#">
<rdf:Description rdf:about="" xmlns:pdfaid="http://www.aiim.org/pdfa/ns/id/" xmlns:dc="http://purl.org/dc/elements/1.1/"
 xmlns:xmp="http://ns.adobe.com/xap/1.0/" xmlns:pdf="http://ns.adobe.com/pdf/1.3/">
<pdfaid:part>3</pdfaid:part><pdfaid:conformance>B</pdfaid:conformance>
<dc:title><rdf:Alt><rdf:li xml:lang="x-default">{title}</rdf:li></rdf:Alt></dc:title>
<dc:creator><rdf:Seq><rdf:li>{author}</rdf:li></rdf:Seq></dc:creator>
<dc:description><rdf:Alt><rdf:li xml:lang="x-default">{subject}</rdf:li></rdf:Alt></dc:description>
<xmp:CreatorTool>{program}</xmp:CreatorTool><pdf:Producer>{program}</pdf:Producer>
<xmp:CreateDate>{now}</xmp:CreateDate><xmp:ModifyDate>{now}</xmp:ModifyDate>
</rdf:Description></rdf:RDF></x:xmpmeta>
<?xpacket end="w"?>"""

_format_stream = PDFStream.format


def _with_end_of_line(stream: PDFStream, document: Any) -> bytes:
    """PDF/A wants one before `endstream`, and reportlab writes none."""
    return bytes(_format_stream(stream, document)).removesuffix(b"endstream\n") + b"\nendstream\n"


PDFStream.format = _with_end_of_line  # type: ignore[assignment, method-assign]
rl_config.useA85 = 0


def add_to_catalog(document: Any, **entries: Any) -> None:
    catalog = document.Catalog
    catalog.__NoDefault__ = list(dict.fromkeys([*catalog.__NoDefault__, *entries]))
    for key, value in entries.items():
        setattr(catalog, key, value)


def make_archival(document: Any, title: str, author: str, subject: str, files: Mapping[str, bytes]) -> None:
    from PIL import ImageCms

    now = datetime.now(UTC).replace(microsecond=0)
    date = PDFString(f"D:{now:%Y%m%d%H%M%S}+00'00'")
    title, author = (re.sub("[\x00-\x1f\ufffe\uffff]", " ", text).strip() or "–" for text in (title, author))
    told = {"Title": title, "Author": author, "Subject": subject, "Creator": _PROGRAM, "Producer": _PROGRAM}
    information = PDFDictionary(
        {key: PDFString(text) for key, text in told.items()} | {"CreationDate": date, "ModDate": date}
    )
    document.info.format = information.format
    document._pdfVersion = (1, 7)
    xmp = _XMP.format(
        title=escape(title), author=escape(author), subject=subject, program=_PROGRAM, now=now.isoformat()
    )
    profile = ImageCms.ImageCmsProfile(ImageCms.createProfile("sRGB")).tobytes()
    intent = {
        "Type": PDFName("OutputIntent"),
        "S": PDFName("GTS_PDFA1"),
        "OutputConditionIdentifier": PDFString("sRGB IEC61966-2.1"),
        "DestOutputProfile": PDFStream(PDFDictionary({"N": 3}), profile, [PDFZCompress]),
    }
    add_to_catalog(
        document,
        Metadata=PDFStream(PDFDictionary({"Type": PDFName("Metadata"), "Subtype": PDFName("XML")}), xmp.encode()),
        OutputIntents=PDFArray([PDFDictionary(intent)]),
        Lang=PDFString("en"),
    )
    if attached := {name: document.Reference(_attachment(name, files[name], date)) for name in sorted(files)}:
        names = PDFArray([each for name, reference in attached.items() for each in (PDFString(name), reference)])
        listed = PDFDictionary({"EmbeddedFiles": PDFDictionary({"Names": names})})
        add_to_catalog(document, AF=PDFArray(list(attached.values())), Names=listed)


def _attachment(name: str, content: bytes, date: PDFString) -> PDFDictionary:
    about = {
        "Type": PDFName("EmbeddedFile"),
        "Subtype": "/application#2Fjson",
        "Params": PDFDictionary({"ModDate": date, "Size": len(content)}),
    }
    stream = PDFStream(PDFDictionary(about), content, [PDFZCompress])
    return PDFDictionary(
        {
            "Type": PDFName("Filespec"),
            "F": PDFString(name),
            "UF": PDFString(name),
            "EF": PDFDictionary({"F": stream, "UF": stream}),
            "AFRelationship": PDFName("Source" if name == PROJECT else "Data"),
        }
    )
