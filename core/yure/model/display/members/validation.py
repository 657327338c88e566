"""Validating the draft of a large member model quickly, by remembering the rows that have not changed."""

import functools
from typing import Any, get_args

from pydantic import TypeAdapter

from yure.base.messages import InputError
from yure.base.values import explained
from yure.model import MemberModel
from yure.model.display.drafts import Draft, without_blanks
from yure.model.display.members.columns import LISTS
from yure.model.members.sizes import parse_size

# Beyond this many remembered rows, all are forgotten.
_MOST_ROWS = 400_000


@functools.cache
def _adapter(parts: str) -> TypeAdapter[Any]:
    return TypeAdapter(get_args(MemberModel.model_fields[parts].annotation)[0])


class DraftMemory:
    """Converts between drafts and models. A row is known by its identity, since drafts never change in place.

    The models that it makes share their unchanged parts, so they are also quick to compare and cheap to keep for undo.
    """

    def __init__(self) -> None:
        # Each entry holds both objects, so that neither's id can be given to another.
        self._by_row, self._by_part = dict[int, tuple[Draft, Any]](), dict[int, tuple[Draft, Any]]()
        self._last: tuple[Draft, MemberModel | InputError] | None = None

    def _remember(self, row: Draft, part: Any) -> tuple[Draft, Any]:
        pair = self._by_row[id(row)] = self._by_part[id(part)] = row, part
        return pair

    def draft_of(self, model: MemberModel) -> Draft:
        if self._last and self._last[1] is model:
            return self._last[0]
        if len(self._by_row) > _MOST_ROWS:
            self._by_row, self._by_part = {}, {}
        draft = model.model_dump(mode="json", exclude_none=True, exclude=set(LISTS))
        for parts in LISTS:
            draft[parts] = [
                (self._by_part.get(id(part)) or self._remember(part.model_dump(mode="json", exclude_none=True), part))[
                    0
                ]
                for part in getattr(model, parts)
            ]
        self._last = draft, model
        return draft

    def outcome(self, draft: Draft) -> MemberModel | InputError:
        """The model that the draft describes, or the first error in it."""
        last = self._last
        if last is None or last[0] is not draft:
            try:
                fields = without_blanks({key: value for key, value in draft.items() if key not in LISTS})
                fields |= {parts: self._parts(parts, draft.get(parts) or []) for parts in LISTS}
                last = draft, MemberModel(**fields)
            except InputError as error:
                last = draft, error.with_traceback(None)
            self._last = last
        return last[1]

    def _parts(self, parts: str, rows: list[Draft]) -> list[Any]:
        return [(self._by_row.get(id(row)) or self._validated(parts, index, row))[1] for index, row in enumerate(rows)]

    def _validated(self, parts: str, index: int, row: Draft) -> tuple[Draft, Any]:
        fields = without_blanks(row)
        # A row that waits to be renamed has an empty or repeated name, which is the error to report.
        fields.pop("former_name", None)
        try:
            if "size" in fields:
                # A size stays in a row only if it cannot be read, so this raises the reason.
                try:
                    parse_size(fields["size"])
                except InputError as error:
                    raise error.at(field="size") from None
            with explained(fields):
                return self._remember(row, _adapter(parts).validate_python(fields))
        except InputError as error:
            error.field = f"{parts}[{index + 1}].{error.field or ''}".rstrip(".")
            raise
