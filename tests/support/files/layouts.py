"""Made-up records written in the agencies' layouts. Each writer takes values in gal at 0.01 s."""

import numpy as np

GAL = np.round(np.random.default_rng(5).standard_normal((3, 400)).cumsum(axis=1) * 20 * np.hanning(400), 1)
GAL -= GAL.mean(axis=1, keepdims=True).round(1)


def rows(values, form, each):
    return ["".join(form % value for value in values[at : at + each]) for at in range(0, len(values), each)]


def nied(values, direction="N-S", station="XXX001"):
    header = {
        "Origin Time": "2000/01/01 00:00:00",
        "Lat.": "35.000",
        "Long.": "135.000",
        "Depth. (km)": "10",
        "Mag.": "6.0",
        "Station Code": station,
        "Station Lat.": "35.1",
        "Station Long.": "135.1",
        "Station Height(m)": "12.5",
        "Record Time": "2000/01/01 00:00:15",
        "Sampling Freq(Hz)": "100Hz",
        "Duration Time(s)": "4",
        "Dir.": direction,
        "Scale Factor": "3920(gal)/6182761",
        "Max. Acc. (gal)": "1.0",
        "Last Correction": "2000/01/01 00:00:00",
        "Memo.": "",
    }
    counts = np.round(values * 6182761 / 3920) - 41_000
    return [f"{label:18}{value}" for label, value in header.items()] + rows(counts, "%8d ", 8)


def jma(values):
    header = [
        "SITE CODE= 000試験町,35.0,135.0",
        "LAT.= 35.0",
        "LON.= 135.0",
        "SAMPLING RATE= 100Hz",
        "UNIT  = gal(cm/s/s)",
    ]
    return [
        *header,
        "INITIAL TIME = 2000 01 01 00 00 00",
        " NS,EW,UD",
        *(f"{a:.3f},{b:.3f},{a:.3f}" for a, b in zip(values, GAL[1], strict=True)),
    ]


def at2(values, size="NPTS=    400, DT=   .0100 SEC,", quantity="ACCELERATION TIME SERIES IN UNITS OF G", name="090"):
    return ["PEER NGA", f"Made up, 1/1/2000, Nowhere, {name}", quantity, size, *rows(values / 980.665, "%15.7E", 5)]


def old_at2(values):
    return at2(values, "400    0.0100    NPTS, DT", "ACCELERATION TIME HISTORY IN UNITS OF G")


def esm(values):
    header = ["EVENT_NAME: NONE", "STATION_CODE: X", "SAMPLING_INTERVAL_S: 0.010", "NDATA: 400", "STREAM: HNE"]
    return [*header, "UNITS: cm/s^2", "DATA_TYPE: ACCELERATION", "USER1: ", *rows(values, "%.6f", 1)]


def csmip(values):
    header = ["Corrected accelerogram   00000-X   Chan  1: 90 Deg", "Station No. 00000", "Nowhere"]
    size = "  400 points of accel data equally spaced at  .010 sec, in cm/sec2. (8f10.5)"
    return [*header, size, *rows(values, "%10.5f", 8), "/&  end of data for channel 1"]


def cosmos(values):
    integers, reals = np.full(100, -999), np.full(100, -999.0)
    integers[53], reals[61] = 90, 10.0
    return [
        "Corrected acceleration    (Format v01.20 with 13 text lines)",
        "Record of nothing",
        "Statn No: 00- 00000 Code:XX-X",
        "Sta Chan 1: 90 deg",
        " 100 Integer-header values follow on  10 lines, Format= (10I8)",
        *rows(integers, "%8d", 10),
        " 100 Real-header values follow on  20 lines, Format= (5F15.6)",
        *rows(reals, "%15.6f", 5),
        '   0 Comment line(s) follow, each starting with a "|":',
        "     400 acceleration pts, approx    4 secs, units=cm/sec2(04),Format=(1E15.6)",
        *rows(values, "%15.6E", 1),
        "End-of-data for X acceleration",
    ]


def smc(values):
    integers, reals = np.full(48, -32768), np.full(50, 1.7e38)
    integers[15:17], reals[1] = (1, 400), 100
    header = ["2 CORRECTED ACCELEROGRAM", "*", "*", "2000 01 01 0000 Nothing", "*", "station = Nowhere  component= 90"]
    numbers = [*rows(integers, "%10d", 8), *rows(reals, "%15.7E", 5)]
    return [*header, *["*"] * 5, *numbers, "| made up", *rows(values, "%10.5f", 8)]


def geonet(values):
    header = ["Corrected accelerogram 20000101_X GNS Science", "Site X 40 00 00S", "Number of points   400"]
    header += ["Instrument corrected data at 0.010 sec intervals", "Component N28W", "Acceleration:  peak  1.0 mm/s/s"]
    return [*header, "Displacement:  peak 1.0 mm", *rows(np.zeros(100), "%8d", 10), *rows(10 * values, "%8.1f", 10)]


def cwa(values):
    header = ["#StationCode: X", "#StartTime(GMT+08): 2000/01/01-00:00:00.000", "#RecordLength(sec): 4"]
    header += ["#SampleRate(Hz): 100", "#AmplitudeUnit:  gal. DCoffset(corr)", "#DataSequence: Time U(+); N(+); E(+)"]
    return header + rows(np.column_stack([0.01 * np.arange(400), values, GAL[1], GAL[2]]).ravel(), "%10.3f", 4)


def nied_csv(values, others=GAL[1:], names=("N-S", "E-W", "U-D")):
    channels, offsets = ",".join(f"{name}(gal)" for name in names), 7.5 * np.arange(1, len(names) + 1)
    header = ["K-NET CSV", "Station", "Code,Latitude,Longitude,Height(m)", "XXX001,35.0,135.0,12", "Record"]
    header += ["SamplingFrequency(Hz)", "100", "DurationTime(s)", "4", "Offset", channels, ",".join(map(str, offsets))]
    lines = (
        f"2000/01/01 00:00:{10 + i / 100:05.2f},{i / 100:.2f}," + ",".join(f"{each:.2f}" for each in row)
        for i, row in enumerate(np.vstack([values, others]).T + offsets)
    )
    return [*(f"#{line}" for line in (*header, f"Time,RelativeTime(s),{channels}")), *lines]


def bri(values, others=GAL[1:], labels=("063-GL", "153-GL", "UP-GL")):
    lines = [f"2000/01/01 00:00:00 {len(labels):3} 100   400 XXX: Nowhere"]
    for label, each in zip(labels, (values, *others), strict=True):
        step = np.abs(each).argmax()
        lines += [f"{label:10}{each[step]:10.3f}{step + 1:10}     0.010   3.00e-2", *rows(each, "%10.3f", 8)]
    return lines


def csmip_v1(values):
    header = ["Uncorrected Accelerogram Data   Processed: 01/01/00", "Station Id. X", "Nowhere", "Chan  1: 90 Deg"]
    size = "   400 Accelerogram points at 100 pts/sec in units of g .      Format: (8f9.6)"
    return [*header, size, *rows(values / 980.665, "%9.6f", 8), "/&  end of data for channel 1"]


def other_at2(values):
    return at2(values, "dt = 0.01 s, npts = 400")


WRITERS = [nied, nied_csv, jma, bri, at2, old_at2, other_at2, esm, csmip, csmip_v1, cosmos, smc, geonet, cwa]


def write(path, lines, encoding="utf-8", end="\n"):
    path.write_bytes(end.join([*lines, ""]).encode(encoding))
    return path
