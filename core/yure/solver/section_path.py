"""One section driven alone through a list of curvatures."""

from yure.base.values import Floats
from yure.compiled import kernel
from yure.solver.sections import K00, MX, MY, Fibres, N, Sections, evaluate, settle_section

_LARGEST_CORRECTION = 2e-4


@kernel
def bend(
    section: Sections, fibres: Fibres, axial: float, cosine: float, sine: float, curvatures: Floats, out: Floats
) -> int:
    """Fills `out` with centre strains and moments, and returns how many curvatures could carry `axial`."""
    strain, sums = 0.0, fibres.sums
    for step in range(len(curvatures)):
        kx, ky, low, high = curvatures[step] * cosine, curvatures[step] * sine, -1.0, 1.0
        balanced = False
        for _ in range(200):
            evaluate(section, fibres, 0, strain, kx, ky)
            missing = axial - sums[N]
            balanced = abs(missing) <= 1e-9 * (abs(axial) + section.intercept * section.steel[2, 0])
            if balanced:
                break
            low, high = (strain, high) if missing > 0 else (low, strain)
            strain += min(max(missing / max(sums[K00], 1e-9), -_LARGEST_CORRECTION), _LARGEST_CORRECTION)
            if not low < strain < high:
                strain = (low + high) / 2
        if not balanced:
            return step
        out[0, step], out[1, step] = strain, sums[MX] * cosine + sums[MY] * sine
        settle_section(section, fibres, 0, strain, kx, ky)
    return len(curvatures)
