"""Which check is which at the ultimate limit state, and in the detailing that shear and anchorage ask for."""

from engine.calc.check import Identity

BENDING = Identity.titled("bending", "Bending")
HOGGING = Identity.titled("bending-hogging", "Bending, hogging")
AXIAL_TENSION = Identity.titled("axial-tension", "Axial tension")
BARE_BENDING = Identity("casting-bending", "Topping stage: bending", "Bending under wet concrete")
BARE_HOGGING = Identity(
    "casting-bending-hogging", "Topping stage: bending, hogging", "Bending under wet concrete, hogging"
)
BARE_SHEAR = Identity("casting-shear", "Topping stage: shear", "Shear under wet concrete")

DEEP_BEAM = Identity("shear-deep-beam", "Shear", "Shear of a deep beam")
SHEAR_WITH_STIRRUPS = Identity("shear-reinforced", "Shear with stirrups", "Shear with shear reinforcement")
SHEAR_WITHOUT_STIRRUPS = Identity("shear-unreinforced", "Shear without stirrups", "Shear without shear reinforcement")
WEB_SHEAR = Identity.titled("shear-uncracked-web", "Shear in the uncracked web")
CRUSHING = Identity("web-crushing", "Shear: crushing of the web", "Web crushing")

CHORD = Identity.titled("tension-chord", "Tension chord")
TOP_CHORD = Identity.titled("tension-chord-hogging", "Tension chord, hogging")
CURTAILED_BARS = Identity.titled("anchorage-curtailed", "Anchorage of curtailed bars")
SUPPORT_ANCHORAGE = Identity.titled("anchorage-support", "Anchorage at the support")
OVERHANG_ANCHORAGE = Identity.titled("anchorage-overhang", "Anchorage in the overhang")
LEAST_ANCHORAGE = Identity.titled("anchorage-least-length", "Minimum anchorage length")
SUPPORT_DEVELOPMENT = Identity.titled("anchorage-bar-size", "Development of bars at the support")

JOINT = Identity("interface-shear", "Shear at the joint", "Interface shear")
LEAST_TIES = Identity.titled("interface-least-ties", "Minimum interface shear reinforcement")
TOP_FLANGE = Identity("flange-shear", "Shear between web and flange", "Shear between web and top flange")
BOTTOM_FLANGE = Identity("flange-shear-bottom", "Shear in the bottom flange", "Shear between web and bottom flange")
SPALLING = Identity.titled("web-spalling", "Spalling of the webs at release")

NO_BEARING = Identity.titled("bearing", "Bearing length and stress")
BEARING_STRESS = Identity.titled("bearing-stress", "Bearing stress")
BEARING_LENGTH = Identity.titled("bearing-length", "Bearing length")
BEDDING = Identity.titled("bearing-bedding", "Strength of the bedding")

STEEL_TO_SUPPORT = Identity("steel-to-support", "Bars carried to the support", "Bottom steel carried to the support")
CUT_OFF_SHEAR = Identity("shear-at-cut-off", "Shear where bars end", "Shear where bars are curtailed")
LEAST_STIRRUPS = Identity("least-stirrups", "Least stirrups", "Minimum shear reinforcement")
STIRRUP_SPACING = Identity("stirrup-spacing", "Stirrup spacing along", "Spacing of shear reinforcement")
LEG_SPACING = Identity("stirrup-leg-spacing", "Stirrup spacing across", "Transverse spacing of stirrup legs")
TIE_SPACING = Identity("interface-tie-spacing", "Stirrup spacing at the joint", "Spacing of ties across the interface")
