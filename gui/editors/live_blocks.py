"""An item's own topic as an editor's picture."""

from collections.abc import Callable, Sequence
from functools import partial

from engine.calc.blocks import Block
from gui.background import Latest
from gui.document import Document
from gui.widgets.block_view import BlockView, ready_to_show


class LiveBlocks(BlockView):
    """Builds its blocks off the UI thread."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document, self._worker = document, Latest(self)
        self._worker.done.connect(self._show)

    def build(self, blocks: Callable[[], Sequence[Block]]) -> None:
        self._worker.start(partial(ready_to_show, blocks))

    def _show(self, blocks: Sequence[Block]) -> None:
        self.blocks.show_blocks(blocks, self._document.units, self._document.words)
