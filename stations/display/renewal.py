"""When a license can be renewed: from 12 months to 30 days before it expires (47 CFR 25.121(e))."""

from calendar import monthrange
from datetime import date, timedelta
from typing import NamedTuple


class Window(NamedTuple):
    """An application can be filed on the days that it opens and closes."""

    opens: date
    closes: date
    expires: date

    def phase(self, today: date) -> str:
        if today < self.opens:
            return "ahead"
        if today <= self.closes:
            return "open"
        return "closed" if today <= self.expires else "expired"


def _years_on(day: date, years: int) -> date:
    year = day.year + years
    return date(year, day.month, min(day.day, monthrange(year, day.month)[1]))


def window(expires: date) -> Window:
    return Window(_years_on(expires, -1), expires - timedelta(days=30), expires)


def due_until(today: date) -> date:
    """The latest expiration date whose renewal window has opened by today."""
    year_on = _years_on(today, 1)
    next_day = year_on + timedelta(days=1)  # the window of a February 29 opens on a February 28
    return next_day if window(next_day).opens <= today else year_on
