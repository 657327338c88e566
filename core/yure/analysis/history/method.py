"""The description of the time history method that reports print."""

from yure.analysis.dynamic.method import newmark_text


def method() -> list[str]:
    return [newmark_text()]
