"""Which check of lateral instability is which."""

from engine.calc.check import Identity

IN_PLACE = Identity.titled("lateral-buckling-in-place", "Lateral buckling in place")
IN_LIFTING = Identity.titled("lateral-instability-in-lifting", "Lateral instability in lifting")
IN_TRANSPORT = Identity.titled("lateral-instability-in-transport", "Lateral instability in transport")
