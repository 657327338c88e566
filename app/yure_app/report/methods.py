"""Each method in a few sentences, with its source and assumptions, for a checker who does not have the program."""

from yure.show.language import tr


def symbols() -> str:
    return tr(
        "K is the initial stiffness, Qc the cracking force, Qy the yield force, δy the yield deformation, K3/K the "
        "post-yield stiffness ratio and γ the unloading exponent. A Ramberg–Osgood spring follows δ/δa = Q/Qy + "
        "α·(Q/Qy)^r up to Qy, with δa = Qy/K. Ductility is peak over yield deformation."
    )


def model_text(kind: str) -> str:
    return {
        "oscillator": tr("One mass on one spring, moving along X.") + " " + symbols(),
        "mss": tr(
            "One mass on n equal springs at angles πi/n, each with stiffness 2K/n and strength Qy/Σ|cos θ|. Its "
            "ductility is that of the whole system's spring."
        )
        + " "
        + symbols(),
        "shear": tr("One shear spring a storey, moving along X.") + " " + symbols(),
        "eccentric": tr(
            "Rigid floors sway both ways and twist. Each frame resists only along its own direction, with no "
            "interaction between directions. E is eccentricity over radius of gyration, J elastic radius over radius "
            "of gyration, Re the eccentricity ratio, from the centre of all the weight that the storey carries, and "
            "Rs the stiffness ratio."
        )
        + " "
        + symbols(),
        "pier": tr(
            "Displacement-based fibre beam elements with two Gauss points, gravity first. Concrete has no tension and"
            " steel is bilinear. Shear deformation and failure, twist, bar buckling, pull-out and the foundation are "
            "not modelled. Strains depend on the element length. Ductility is the resultant curvature over that at "
            "first yield. The JSCE law is unconfirmed against the printed standard."
        ),
        "frame": tr(
            "Rigid floors; members with a hinge at each end (one-component model). Mc = 0.56·√Fc·Z + N·D/6. Beams: My"
            " = 0.9·at·σy·d, the mean of top and bottom. Columns: My = 0.8·at·σy·D + 0.5·N·D·(1 − N/(b·D·Fc)), with N"
            " the gravity load by tributary area. αy is Sugano's. Axial force does not vary, the two bending "
            "directions do not interact, gravity moments are left out, members do not fail in shear, and walls yield "
            "in shear only."
        ),
    }[kind]


def method_text(kind: str) -> list[str]:
    history = tr(
        "Newmark's method (β = 1/4, γ = 1/2) with Newton iteration; ground acceleration is linear between samples. "
        "Stiffness-proportional damping is C = (2h/ω1)·K with the elastic ω1, or with each direction's own if so "
        "anchored. Every step is checked for energy and equilibrium. A building's storey shear is its springs' force;"
        " shear with damping, like a pier's shear, is mass times acceleration above. Energies are relative to the "
        "ground. Momentary input energy is the input between two displacement peaks. Residual drift is where the "
        "model comes to rest after the record."
    )
    linearisation = tr(
        "The pushover is reduced to D* = φᵀMu/φᵀMα and A* = φᵀR/φᵀMα. At each step T = 2π·√(D*/A*) and h = h0 + Σ "
        "0.25·(1 − 1/√μ)·W / ΣW. The peak is where A* first meets the 5 % spectrum times Fh = 1.5/(1 + 10h). Source: "
        "Fujii, Nakano and Sanada (2005), eq. 14, 15 and 35–38."
    )
    return {
        "history": [history],
        "pushover": [
            tr(
                "Static loading under displacement control. Ai = 1 + (1/√α − α)·2T/(1 + 3T). MAP 1 takes the loads "
                "from mass times the previous step's displacement, MAP 2 from the first mode of the secant stiffness."
                " Drifts are at the centres of mass. Equal-area trilinears keep the first slope, the last slope and "
                "the last point, and crack at a third of the yield force. They are given only for storeys that have "
                "yielded. Source: Hirata and Sugawara, Basic Study on Modal Adaptive Pushover Analysis."
            )
        ],
        "capacity": [linearisation],
        "estimate": [
            linearisation,
            tr(
                "U is the elastic first mode's direction and V is square to it. The first mode follows the secant "
                "stiffness; the elastic second mode is made orthogonal to it at its peak (eq. 32). Four pushovers "
                "combine one mode with ±γ times the other (eq. 40–43), and each frame takes its largest deformation. "
                "The building is assumed to be torsionally stiff, with one mode governing in each direction. With "
                "modal peaks from time histories, each capacity curve becomes an equal-area oscillator and the mean "
                "peak is used; that is not in the paper."
            ),
        ],
        "energy": [
            tr(
                "The time-varying function of an equivalent linear oscillator, from the Fourier series of the record "
                "taken as periodic. Te = (Ty/3)·(1/μ + 2√μ). Case 1 has 10 % viscous damping; case 2 has h = "
                "h0·(T0/Ty)/√μ and complex damping 0.2·(1 − 1/√μ). V = √(2E/m). A building is first reduced to its "
                "equivalent oscillator. The source covers ductile concrete buildings near μ = 2: Fujii, on momentary "
                "input energy by Fourier series, eq. 19–30."
            )
        ],
        "ida": [
            tr(
                "Each motion is scaled to rising intensities and each run is a full time history. Fractiles are of "
                "the demand at each intensity, with collapse counted as infinite. The fragility curve is a lognormal "
                "fitted by maximum likelihood; motions that never reach the limit count as lying above their last "
                "intensity, and one that collapses as lying between two runs. The intensity of a model with one axis "
                "is that of the motion along it."
            ),
            history,
        ],
        "orbits": [
            tr(
                "One wave is matched to the target and gives a diagonal, a circular and an elliptical input by its "
                "Hilbert transform; the pair is matched by its bidirectional spectrum. Elastic peaks are those under "
                "a faint motion, scaled up. Source: Inoue, Watanabe and Igarashi, on the effect of orbit "
                "characteristics on elastic-plastic response."
            ),
            history,
        ],
        "sweep": [tr("The motion is turned through half a turn; the other half mirrors it."), history],
        "inelastic": [
            tr(
                "Oscillators of each elastic period are run at many strengths. Where several strengths give the same "
                "ductility, the highest is taken."
            ),
            history,
        ],
    }[kind]
