"""The open ship. Every change goes through here: saved at once, and open to Undo."""

from collections.abc import Callable
from dataclasses import fields, replace
from functools import partial

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from core.common.errors import Refusal
from core.common.progress import Progress
from core.lives.estimate import LifeModels, estimate_lives, same_basis
from core.report.cures import Cure
from core.ship.records import Ship
from core.store.shipfile import ShipFile
from desktop.runner import Runner
from desktop.widgets import message_boxes
from desktop.widgets.wait_dialog import wait_for

_UNDO_STEPS = 100
_MANY = 1000  # records; saving more than this takes longer than a blink


def _is_large(old: Ship, new: Ship) -> bool:
    pairs = ((getattr(old, each.name), getattr(new, each.name)) for each in fields(Ship))
    return any(
        a is not b and isinstance(a, tuple) and max(len(a), len(b)) > _MANY for a, b in pairs
    )


def _learnt(ship: Ship, progress: Progress) -> LifeModels:
    life_models = estimate_lives(ship, progress)
    progress(1, None)
    _ = life_models.outlooks  # worked out here, or the Ship tab would stall on them
    return life_models


class Document(QObject):
    changed = Signal()
    learned = Signal()  # `life_models` has caught up with the ship
    told = Signal(str)  # for the status bar
    cure_wanted = Signal(object)  # a caution's button was pressed: the window turns to its Cure

    def __init__(self, file: ShipFile, window: QWidget) -> None:
        super().__init__(window)
        self.file, self._window = file, window
        self.undo_steps: list[tuple[str, Ship]] = []
        self.redo_steps: list[tuple[str, Ship]] = []
        self.life_models: LifeModels | None = None  # None while it is being worked out
        self._learner = Runner(self)
        self._learner.finished.connect(self._on_learned)
        self._learn()

    @property
    def ship(self) -> Ship:
        return self.file.ship

    def change(self, label: str, ship: Ship) -> bool:
        """Saves the ship. If that fails the chief is told why, and nothing has changed."""
        before = self.ship
        if ship == before:
            return True
        if not self._save(label, ship):
            return False
        self.undo_steps = [*self.undo_steps[1 - _UNDO_STEPS :], (label, before)]
        self.redo_steps = []
        self._announce(f"Saved: {label}")
        return True

    def attempt(self, label: str, edit: Callable[[Ship], Ship]) -> bool:
        """As `change`, for an edit that may itself be refused."""
        try:
            return self.change(label, edit(self.ship))
        except Refusal as refusal:
            message_boxes.refusal(self._window, refusal)
            return False

    def go_to(self, cure: Cure) -> None:
        self.cure_wanted.emit(cure)

    def undo(self) -> None:
        self._step(self.undo_steps, self.redo_steps, "Undone")

    def redo(self) -> None:
        self._step(self.redo_steps, self.undo_steps, "Done again")

    def _step(
        self, source: list[tuple[str, Ship]], sink: list[tuple[str, Ship]], verb: str
    ) -> None:
        before = self.ship
        if source and self._save(*source[-1]):
            label, _ = source.pop()
            sink.append((label, before))
            self._announce(f"{verb}: {label}")

    def _save(self, label: str, ship: Ship) -> bool:
        def save() -> bool:
            if _is_large(self.ship, ship):
                wait_for(self._window, f"Saving: {label}", partial(self.file.save, ship))
            else:
                self.file.save(ship)
            return True

        is_saved = bool(message_boxes.trying(self._window, save))
        message_boxes.tell_all(self._window, self.file.notices)
        return is_saved

    def _announce(self, message: str) -> None:
        if self.life_models and same_basis(self.life_models.ship, self.ship):
            self.life_models = replace(self.life_models, ship=self.ship)
        else:
            self._learn()
        self.changed.emit()
        self.told.emit(message)

    def _learn(self) -> None:
        ship, self.life_models = self.ship, None
        self._learner.start(partial(_learnt, ship))

    def _on_learned(self, life_models: LifeModels) -> None:
        self.life_models = life_models
        self.learned.emit()

    def close(self) -> None:
        self._learner.cancel()
        if self.file.is_open:
            wait_for(self._window, "Making a backup", lambda _: self.file.try_back_up())
        self.file.close()
        message_boxes.tell_all(self._window, self.file.notices)
