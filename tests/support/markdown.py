def table(headings, rows):
    lines = [headings, ["---"] * len(headings), *rows]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def listed(values, decimals):
    return ", ".join(f"{value:z.{decimals}f}" for value in values)
