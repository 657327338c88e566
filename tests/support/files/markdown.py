import numpy as np


def table(headings, rows):
    lines = [headings, ["---"] * len(headings), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def listed(values, decimals):
    return ", ".join(f"{value:z.{decimals}f}" for value in values)


def spread(values):
    return f"{np.median(values):.2f} ({np.min(values):.2f}–{np.max(values):.2f})"
