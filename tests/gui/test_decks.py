from tests.gui.driving import choose, enter, field, open_example, settle

DECK = ("decks", "deck")


def test_a_deck_is_added_laid_out_and_given_its_traffic(qtbot, window, messages):
    open_example(qtbot, window, "floor-girder")
    messages.answers.append("A road bridge")
    window.add_menu.deck()
    document, before = window.document, window.document.project.decks["deck"]
    enter(qtbot, field(window.editor, *DECK, "count"), "3")
    enter(qtbot, field(window.editor, *DECK, "spacing"), "2.5 m")
    deck = document.project.decks["deck"]
    assert deck.count * deck.spacing / 2 - deck.kerbs[1] == before.count * before.spacing / 2 - before.kerbs[1]
    slab = document.project.sections[document.project.girders[deck.spans[0]].section].parts[1]
    assert max(x for x, _ in slab.outline) == 1250

    window.workspace.go("Traffic")
    window.editor.models["LM2"].click()
    assert document.project.decks["deck"].traffic == ("LM1", "FLM3")
    settle(qtbot, window)
    by_grillage = max(line.grillage_factors[0] for line in document.result(DECK).lines)
    choose(qtbot, field(window.editor, "distribution").input, "Given factors")
    assert 0 <= document.project.decks["deck"].distribution.moment - by_grillage <= 0.01
    settle(qtbot, window)
    assert field(window.editor, *DECK, "distribution", "shear")


def test_a_kerb_beyond_the_deck_is_refused_in_its_field(qtbot, window):
    open_example(qtbot, window, "slab-bridge", ("decks", "bridge"))
    enter(qtbot, kerbs := field(window.editor, "decks", "bridge", "carriageway"), "-2.75; 5")
    assert "beyond the deck" in kerbs.property("problem")
    assert window.document.project.decks["bridge"].kerbs == (-2750, 2750)
