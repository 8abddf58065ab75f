"""Pinned designs as columns, beside the design on screen."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from datetime import UTC, datetime
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtCore import QEvent, Signal
from PySide6.QtGui import QHideEvent, QShowEvent
from PySide6.QtWidgets import QHBoxLayout, QProgressBar, QWidget

from gui.compare.columns import Column, columns_of, is_pinned, of_other_work
from gui.compare.export import ExportBar
from gui.compare.offers import RivalOffers
from gui.compare.pin_list import PinList
from gui.compare.planning import Planning
from gui.compare.store import Pin, Store, fingerprint
from gui.compare.view import ComparisonView
from gui.compare.wrapping import wrapping_row
from gui.document.answers import Answers
from gui.shell import dialogs
from gui.widgets.basics import Label, button
from gui.widgets.layouts import column
from gui.wizard.page import Page
from planner.common.errors import DesignError, InputError
from planner.common.limits import COMPARED
from planner.common.text import sentences
from planner.design.document import to_document
from planner.design.schema import Design
from planner.editing import opening
from planner.editing.projection import design_of
from planner.report.words import phrases
from planner.report.words.comparison import bounded, quoted_names
from planner.report.words.on_screen import on_screen
from planner.sentences import compare_page as say

if TYPE_CHECKING:
    from planner.editing.preview import Preview

_PROGRESS_STEPS = 1000


class _Notice(QWidget):
    """A warning, with what can be done about it. It takes no room while there is none."""

    def __init__(self, actions: dict[str, Callable[[], None]]) -> None:
        super().__init__()
        self.label = Label(role="warning", selectable=True)
        buttons = [button(caption, action) for caption, action in actions.items()]
        column(self.label, wrapping_row(*buttons), spacing=6, parent=self)
        self.hide()

    def say(self, text: str) -> None:
        self.label.say(text)
        self.setVisible(bool(text))


class ComparePage(Page):
    name = "Compare"
    title = "Compare designs"

    # With a pin's design, as a document to edit, and the name of the example that it is, if any.
    reopened = Signal(object, str)
    # With a sentence that says what came of `pin`, for a window that shows another page.
    announced = Signal(str)

    def __init__(self, answers: Answers, folder: Path) -> None:
        super().__init__(answers)
        self.store = Store(folder / "pins")
        self.columns: list[Column] = []
        # Each removal that can be undone, the latest last.
        self._removals: list[list[Pin]] = []
        # The files of the pins that the user has chosen to keep, though they may be of another study.
        self._kept: set[Path] = set()
        self.planning = Planning(answers, self)

        self.earlier = _Notice({"Clear earlier pins": self._clear_earlier, "Keep them": self._keep_earlier})
        self.unreadable = _Notice({"Set the files aside": self._set_unreadable_aside})
        self.guide = Label()
        self.pins = PinList()
        self._pin = button("Pin the design on screen", self.pin, "primary")
        self._clear = button("Remove all", lambda: self._remove(self.store.pins), "quiet")
        self._put_back = button("Undo the removal", self._undo_removal, "quiet")
        self.status = Label(role="soft", selectable=True)
        self.rivals = RivalOffers()
        self.progress = QProgressBar(maximum=_PROGRESS_STEPS, textVisible=False)
        self.progress.setAccessibleName("Progress of the comparison")
        self.stage = Label(role="soft")
        self.left_out = Label(role="warning", selectable=True)
        self.exports = ExportBar(self.draft)
        self.view = ComparisonView()
        actions = QWidget()
        line = QHBoxLayout(actions)
        line.setContentsMargins(0, 0, 0, 0)
        for control in (self._pin, self._clear, self._put_back):
            line.addWidget(control)
        line.addWidget(self.status, 1)
        line.addStretch(0)
        self.add(self.unreadable, self.earlier, self.guide, self.pins, actions, self.rivals)
        self.add(self.progress, self.stage, self.left_out, self.exports, self.view)

        self.pins.renamed.connect(self._rename)
        self.pins.reopened.connect(self._reopen)
        self.pins.removed.connect(lambda pin: self._remove([pin]))
        self.rivals.chosen.connect(self._pin_with_rival)
        self.planning.changed.connect(self._show_results)
        self.planning.progressed.connect(self._show_progress)

    def pin(self) -> None:
        """Pin the design on screen."""
        self.store.read()
        design = self._on_screen()
        if design is None:
            self._announce(say.NOTHING_TO_PIN)
        elif is_pinned(design, self.store.pins):
            self._announce(say.ALREADY_PINNED)
        elif len(self.store.pins) >= COMPARED:
            self._announce(say.FULL.format(most=COMPARED))
        else:
            with self._changing():
                self.store.add(design, self.draft.example)
                self.planning.keep_plan_on_screen()
                self._announce(self._pinned())

    def _pinned(self) -> str:
        count = len(self.store.pins)
        if self.isVisible():
            return say.PINNED.format(count=count, most=COMPARED)
        if self._earlier_pins():
            return say.PINNED_BESIDE_EARLIER
        return say.PINNED_FIRST if count == 1 else say.PINNED_ELSEWHERE.format(count=count, most=COMPARED)

    def _announce(self, outcome: str) -> None:
        if self.isVisible():
            self.status.say(outcome)
        self.announced.emit(outcome)

    def _pin_with_rival(self, rival: Design) -> None:
        with self._changing():
            new = [design for design in (self._on_screen(), rival) if design and not is_pinned(design, self.store.pins)]
            free = COMPARED - len(self.store.pins)
            if not new:
                self.status.say(say.BOTH_ALREADY_PINNED)
            elif len(new) > free:
                self.status.say((say.NO_ROOM_FOR_TWO if free == 1 else say.FULL).format(most=COMPARED))
            else:
                for design in new:
                    self.store.add(design, self.draft.example)
                self.status.say(self._pinned())

    def _rename(self, pin: Pin, name: str) -> None:
        with self._changing():
            if any(each.name == name and each.pin and each.pin.path != pin.path for each in self.columns):
                self.status.say(say.NAME_TAKEN.format(name=name))
            elif any(each.path == pin.path for each in self.store.pins):
                self.store.rename(pin, name)
                self.status.say("")

    def _reopen(self, pin: Pin) -> None:
        try:
            document = opening.editable(to_document(pin.design))
        except DesignError as error:
            dialogs.complain(self, on_screen(str(error)))
            return
        self.reopened.emit(document, pin.example)

    def _remove(self, pins: Sequence[Pin]) -> None:
        names = self._names_of(pins)
        with self._changing():
            self._removals.append(list(pins))
            for pin in self._removals[-1]:
                self.store.remove(pin)
            self.status.say(say.REMOVED.format(names=names))
        self._put_back.setFocus()

    def _undo_removal(self) -> None:
        with self._changing():
            missing = [pin for pin in self._removals[-1] if not is_pinned(pin.design, self.store.pins)]
            if len(self.store.pins) + len(missing) > COMPARED:
                self.status.say(say.NO_ROOM_TO_PUT_BACK.format(most=COMPARED))
                return
            for pin in missing:
                self.store.write(pin)
            self._removals.pop()
            self.status.say(say.PUT_BACK)

    def _earlier_pins(self) -> list[Pin]:
        found = of_other_work(self.store.pins, self._on_screen(), datetime.now(UTC))
        return [pin for pin in found if pin.path not in self._kept]

    def _clear_earlier(self) -> None:
        self._remove(self._earlier_pins())

    def _keep_earlier(self) -> None:
        self._kept |= {pin.path for pin in self._earlier_pins()}
        self._refresh()

    def _set_unreadable_aside(self) -> None:
        with self._changing():
            self.store.set_unreadable_aside()
            self.status.say(say.SET_ASIDE.format(folder=self.store.aside))

    @contextmanager
    def _changing(self) -> Iterator[None]:
        """Around a change to the pins, which another window may have changed since they were read."""
        self.store.read()
        try:
            yield
        except InputError as error:
            self.status.say("")
            dialogs.complain(self, str(error))
        self._refresh()

    def _on_screen(self) -> Design | None:
        """None too for a design that a file could hold, but the wizard refuses."""
        if self.answers.preview and self.answers.preview.problems:
            return None
        try:
            return design_of(self.draft.document)
        except DesignError:
            return None

    def _names_of(self, pins: Sequence[Pin]) -> str:
        return quoted_names(each.name for each in self.columns if each.pin in pins)

    def arrange(self) -> None:
        self.status.say("")
        self._refresh()

    def show_preview(self, preview: "Preview") -> None:
        if preview.problems:
            self._refresh()

    def showEvent(self, event: QShowEvent) -> None:
        super().showEvent(event)
        self._refresh()

    def hideEvent(self, event: QHideEvent) -> None:
        super().hideEvent(event)
        # A window that is only minimised goes on working.
        if not event.spontaneous():
            self.planning.pause()
            self.status.say("")

    def event(self, event: QEvent) -> bool:
        # The user may be coming from another window, with pins made there.
        if event.type() == QEvent.Type.WindowActivate:
            self._refresh()
        return super().event(event)

    def _refresh(self) -> None:
        if not self.isVisible():
            return
        self.store.read()
        pins = self.store.pins
        design = self._on_screen()
        self.columns = columns_of(pins, design) if pins else []
        self.pins.show_columns(self.columns)
        self._pin.setVisible(design is not None and not is_pinned(design, pins) and len(pins) < COMPARED)
        self._clear.setVisible(len(pins) > 1)
        self._put_back.setVisible(bool(self._removals))
        self.rivals.follow(self.draft.document if design else None)
        self.guide.say(self._guidance(design))
        self._show_notices()
        self.planning.run(self.columns[:COMPARED])

    def _guidance(self, design: Design | None) -> str:
        if not self.columns:
            return sentences(say.HOW_TO_BEGIN, "" if design else say.NOTHING_TO_PIN)
        if design is None:
            return say.NOTHING_TO_PIN
        own = next((each for each in self.columns if each.fingerprint == fingerprint(design)), None)
        if own is None:
            return say.NO_COLUMN_FOR_SCREEN.format(most=COMPARED)
        if own.pin is None:
            return say.NOT_PINNED.format(name=own.name)
        if len(self.columns) == 1:
            return say.ONE_COLUMN
        return say.IS_ON_SCREEN.format(name=own.name)

    def _show_notices(self) -> None:
        self.unreadable.say(
            "\n\n".join(say.UNREADABLE.format(path=each.path, reason=each.reason) for each in self.store.unreadable)
        )
        words = ""
        if earlier := self._earlier_pins():
            made = earlier[-1].made.astimezone()
            sentence = say.EARLIER_PIN if len(earlier) == 1 else say.EARLIER_PINS
            words = sentence.format(names=self._names_of(earlier), date=f"{made.day} {made:%B %Y}")
        self.earlier.say(words)

    def _show_results(self) -> None:
        planning = self.planning
        compared = planning.compared
        self.view.show_blocks(compared.blocks if compared else [])
        self.exports.offer(compared.comparison if compared else None)
        self.progress.setVisible(planning.busy)
        if not planning.busy:
            self.stage.say("" if compared else self._sole_size())
        left_out = [
            say.CANNOT_BE_PLANNED.format(name=each.name, reason=reason)
            for each in self.columns[:COMPARED]
            if (reason := planning.refusal_of(each))
        ]
        left_out += [say.BEYOND_THE_LIMIT.format(name=each.name, most=COMPARED) for each in self.columns[COMPARED:]]
        self.left_out.say("\n".join(filter(None, [*left_out, planning.failure])))

    def _sole_size(self) -> str:
        """One plan makes no table."""
        plans = self.planning.plans()
        if len(plans) != 1:
            return ""
        ((name, plan),) = plans.items()
        size = bounded(plan.design, phrases.size_in(plan.design, plan.recommended.enrol))
        return say.SOLE_SIZE.format(name=name, size=size)

    def _show_progress(self, share: float, words: str) -> None:
        self.progress.setValue(round(_PROGRESS_STEPS * share))
        self.stage.say(words)
