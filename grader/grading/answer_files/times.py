"""Submission times, read only to put attempts in order."""

from __future__ import annotations

import re
from collections.abc import Iterable
from datetime import UTC, datetime, timedelta

_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
# A spreadsheet's count of days, which shows when a date loses its format.
_SERIAL = re.compile(r"[0-9]{5}([.,][0-9]+)?")
_SERIAL_EPOCH = datetime(1899, 12, 30)
_CLOCK = re.compile(r"(\d{1,2}):(\d\d)(?::(\d\d))?\s*([ap]m)?")


def read_times(texts: Iterable[str]) -> dict[str, datetime]:
    """The time that each text of one column means; texts that are not times are left out.

    `1/2/2026` is settled by the column's other dates. If it is not, and the two readings would
    order the rows differently, no time is given.
    """
    distinct = [text for text in dict.fromkeys(texts) if text]
    month_first = {text: time for text in distinct if (time := _read(text, day_first=False))}
    if all(text[:4].isdigit() for text in distinct):
        return month_first
    day_first = {text: time for text in distinct if (time := _read(text, day_first=True))}
    if len(day_first) != len(month_first):
        return max(day_first, month_first, key=len)
    orders = [sorted(times, key=times.__getitem__) for times in (month_first, day_first)]
    return month_first if orders[0] == orders[1] else {}


def _read(text: str, *, day_first: bool) -> datetime | None:
    if _SERIAL.fullmatch(text):
        return _SERIAL_EPOCH + timedelta(days=float(text.replace(",", ".")))
    try:
        if text[4:5] == "-" and not text.endswith(("UTC", "M")):
            time = datetime.fromisoformat(text)
            return time.astimezone(UTC).replace(tzinfo=None) if time.tzinfo else time
        return _read_loosely(text.lower(), day_first)
    except (ValueError, OverflowError):
        return None


def _read_loosely(text: str, day_first: bool) -> datetime:
    """Not strptime, whose month names and AM/PM follow the machine's locale."""
    clock = _CLOCK.search(text)
    date = text[: clock.start()] if clock else text
    numbers = [int(number) for number in re.findall(r"\d+", date)]
    if named := [number for number, name in enumerate(_MONTHS, 1) if name in date]:
        (day, year), month = numbers, named[0]
    elif numbers and numbers[0] > 31:
        year, month, day = numbers
    elif day_first:
        day, month, year = numbers
    else:
        month, day, year = numbers
    hour, minute, second = (int(part or 0) for part in clock.groups()[:3]) if clock else (0, 0, 0)
    if clock and clock[4]:
        hour = hour % 12 + (12 if clock[4] == "pm" else 0)
    return datetime(year if year > 99 else 2000 + year, month, day, hour, minute, second)
