"""The method of a time history, in words."""

from yure.analysis.dynamic.method import newmark_text


def method() -> list[str]:
    return [newmark_text()]
