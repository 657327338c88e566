"""A made-up ten-storey building, as an office's spreadsheet has it."""

# From the ground up: name, height (m), weight (kN), K (kN/m), Qc and Qy (kN), K2/K1.
STOREYS = [
    (f"{n}F", 4.5 if n == 1 else 3.6, 7400.0 - 150 * n, 1e5 * (34 - 2 * n), 9600.0 - 750 * n, 30000.0 - 2300 * n, 0.3)
    for n in range(1, 11)
]
STOREY_TABLE = "\r\n".join(
    [
        "Ａビル　質点系諸元",
        '階\t"階高\n(cm)"\t重量(kN)\tΣW(kN)\t初期剛性 K1 (kN/cm)\tQ1(kN)\tQ2(kN)\tK2/K1\tK3/K1',
        *(
            f"{name}\t{100 * height:g}\t{weight:,.0f}\t99\t{k / 100:,.0f}\t{qc:g}\t{qy:g}\t{ratio}\t0.02"
            for name, height, weight, k, qc, qy, ratio in reversed(STOREYS)
        ),
        "",
    ]
)
