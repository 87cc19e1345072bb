"""The report's title block and layout."""

from typing import Annotated, Literal, TypeAlias

from pydantic import Field

from engine.model.fields import Input, Model

MAX_LOGO_BYTES = 1_000_000
_Line: TypeAlias = Annotated[str, Field(max_length=300)]


class ReportSettings(Model):
    length: Annotated[Literal["summary", "standard", "full"], Input("Length")] = "standard"
    paper: Annotated[Literal["A4", "Letter"], Input("Paper")] = "A4"
    units: Annotated[
        Literal["SI", "US"], Input("Units", help="Under ACI, US units also choose the inch-pound edition's constants.")
    ] = "SI"
    comparisons: Annotated[
        bool,
        Input(
            "Compare with other codes",
            help="Add other codes' results, and mean estimates of tests. They are no design values.",
        ),
    ] = False
    firm: Annotated[_Line, Input("Firm")] = ""
    job: Annotated[_Line, Input("Job")] = ""
    author: Annotated[_Line, Input("Author")] = ""
    checker: Annotated[_Line, Input("Checker")] = ""
    revision: Annotated[_Line, Input("Revision")] = ""
    date: Annotated[_Line, Input("Date", help="Empty: the day on which it is written.")] = ""
    # A PNG or JPEG in Base64, so that the project that a report carries is whole.
    logo: Annotated[str, Field(max_length=MAX_LOGO_BYTES * 4 // 3 + 4)] = ""
    # Chapters that are not printed, as "group/name". Page one still covers them.
    left_out: Annotated[tuple[_Line, ...], Field(max_length=2500)] = ()
