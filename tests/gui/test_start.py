"""The start's two savings lean on other libraries' internals, and must do no harm when those change."""

import builtins
import sys
from importlib import import_module

from gui import application


def test_only_the_import_hook_of_pyside_is_taken_out(monkeypatch):
    plain = builtins.__import__

    def hook(*args, **options):
        return plain(*args, **options)

    monkeypatch.setattr(builtins, "__import__", hook)
    monkeypatch.setattr(builtins, "__orig_import__", plain, raising=False)
    application._do_without_import_hook()
    assert builtins.__import__ is hook
    hook.__name__ = "__feature_import__"
    application._do_without_import_hook()
    assert builtins.__import__ is plain


def test_pydantic_gets_its_own_loader_for_anything_but_the_plugins(monkeypatch):
    name = "pydantic.plugin._loader"
    import_module(name)
    monkeypatch.delitem(sys.modules, name)
    application._do_without_plugins()
    stand_in = import_module(name)
    assert (stand_in.get_plugins(new_argument=True), hasattr(stand_in, "__file__")) == ((), False)
    assert stand_in.PYDANTIC_ENTRY_POINT_GROUP == "pydantic"
    assert sys.modules[name] is not stand_in
