"""The method of equivalent linearisation, in words."""

from yure.analysis.equivalent.display import linearisation_text


def method() -> list[str]:
    return [linearisation_text()]
