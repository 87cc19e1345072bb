"""What a member is exposed to, in the classes of any of the design codes."""

from typing import Annotated, Literal, TypeAlias

from engine.model.fields import Input, Model

# Those of EN 206, through which the classes of one code are read under another.
Exposure: TypeAlias = Literal[
    "X0", "XC1", "XC2", "XC3", "XC4", "XD1", "XD2", "XD3", "XS1", "XS2", "XS3", "XF1", "XF2", "XF3", "XF4"
]
StatedExposure: TypeAlias = Literal[
    Exposure,
    "not exposed to weather", "exposed to weather", "corrosive",
    "interior", "exterior", "deicing salts", "coastal", "salt water",
    "A1", "A2", "B1", "B2", "C1", "C2",
    "CAA I", "CAA II", "CAA III", "CAA IV",
]  # fmt: skip

# By their standard: the other classes, each with the nearest of EN 206.
CLASSES: dict[str, dict[str, Exposure]] = {
    "ACI 318": {"not exposed to weather": "XC1", "exposed to weather": "XC4", "corrosive": "XD3"},
    "AASHTO LRFD": {
        "interior": "XC1",
        "exterior": "XC4",
        "deicing salts": "XD3",
        "coastal": "XS1",
        "salt water": "XS3",
    },
    "AS 3600": {"A1": "XC1", "A2": "XC2", "B1": "XC4", "B2": "XS1", "C1": "XD3", "C2": "XS3"},
    "NBR 6118": {"CAA I": "XC1", "CAA II": "XC4", "CAA III": "XS1", "CAA IV": "XS3"},
}
NEAREST = {name: nearest for classes in CLASSES.values() for name, nearest in classes.items()}
_BY_EXPOSURE = "Empty: by the exposure."


def is_dry(exposure: Exposure) -> bool:
    return exposure in ("X0", "XC1")


def is_salted(exposure: Exposure) -> bool:
    """By sea water or de-icing salts."""
    return exposure[1] in "DS" or exposure in ("XF2", "XF4")


def standard_of(exposure: str) -> str:
    return next((standard for standard, classes in CLASSES.items() if exposure in classes), "EN 206")


class Durability(Model):
    """What only one code asks about the exposure."""

    freezing: Annotated[Literal["F0", "F1", "F2", "F3"] | None, Input("Freezing and thawing", help=_BY_EXPOSURE)] = None
    sulfate: Annotated[Literal["S0", "S1", "S2", "S3", "S3, option 2"], Input("Sulfate")] = "S0"
    water: Annotated[Literal["W0", "W1", "W2"], Input("Contact with water")] = "W0"
    corrosion: Annotated[Literal["C0", "C1", "C2"] | None, Input("Corrosion protection", help=_BY_EXPOSURE)] = None
    formwork: Annotated[
        Literal["standard", "rigid"],
        Input("Formwork and compaction", help="Of the precast part. AS 3600 allows less cover in rigid formwork."),
    ] = "standard"

    @property
    def has_chlorides(self) -> bool:
        return self.corrosion == "C2" or self.freezing == "F3"
