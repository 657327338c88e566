"""The method of the energy estimate, in words."""

from yure.show.language import tr


def method() -> list[str]:
    return [
        tr(
            "The time-varying function of an equivalent linear oscillator, from the Fourier series of the record "
            "taken as periodic. Te = (Ty/3)·(1/μ + 2√μ). Case 1 has 10 % viscous damping; case 2 has h = "
            "h0·(T0/Ty)/√μ and complex damping 0.2·(1 − 1/√μ). V = √(2E/m). A building is first reduced to its "
            "equivalent oscillator. The source covers ductile concrete buildings near μ = 2: Fujii, on momentary "
            "input energy by Fourier series, eq. 19–30."
        )
    ]
