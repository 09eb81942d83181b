import math
from dataclasses import dataclass


@dataclass(frozen=True)
class Scale:
    """Maps values from `low` to `high` onto the drawing, from `start` to `end`."""

    low: float
    high: float
    start: float
    end: float
    logarithmic: bool = False

    def __call__(self, value: float) -> float:
        if self.logarithmic:
            fraction = math.log(value / self.low) / math.log(self.high / self.low)
        else:
            fraction = (value - self.low) / (self.high - self.low)
        return self.start + fraction * (self.end - self.start)

    def ticks(self, at_most: int) -> list[float]:
        if self.logarithmic:
            powers = range(math.floor(math.log10(self.low)), math.ceil(math.log10(self.high)) + 1)
            for factors in ((1, 2, 5), (1, 3), (1,)):
                every = (factor * 10.0**power for power in powers for factor in factors)
                ticks = [tick for tick in every if self.low <= tick <= self.high]
                if len(ticks) <= at_most:
                    break
            return ticks[:: math.ceil(len(ticks) / at_most)]
        step = round_number((self.high - self.low) / at_most * 2.5)
        first, last = math.ceil(self.low / step), math.floor(self.high / step + 1e-9)
        return [step * index for index in range(first, last + 1)]


def round_number(at_most: float) -> float:
    """The largest 1, 2 or 5 times a power of ten."""
    power = 10.0 ** math.floor(math.log10(at_most))
    return next(factor * power for factor in (5, 2, 1) if factor * power <= at_most * (1 + 1e-9))
