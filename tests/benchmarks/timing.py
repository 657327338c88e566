import time


def seconds(work):
    start = time.perf_counter()
    work()
    return time.perf_counter() - start


def best(work, rounds=5):
    """The first round is not counted: it loads kernels and fills caches."""
    work()
    return min(seconds(work) for _ in range(rounds))


def shown(duration):
    return f"{1000 * duration:.3g} ms" if duration < 1 else f"{duration:.3g} s"


def against(name, ours, theirs):
    return name, shown(ours), shown(theirs), f"{theirs / ours:.0f}" if theirs > 20 * ours else f"{theirs / ours:.1f}"


def within(name, duration):
    return name, shown(duration)
