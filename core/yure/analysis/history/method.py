"""The method of a time history, in words."""

from yure.analysis.dynamic.method import devices_text, newmark_text, storey_peaks_text


def method() -> list[str]:
    return [newmark_text(), storey_peaks_text(), devices_text()]
