"""The files of response spectra that agencies deliver beside their records.

They are recognised in order to be refused.
"""

from yure.motion.formats.agencies.cursor import Cursor
from yure.motion.formats.plain_record.columns import quantity_named
from yure.motion.trace import Trace, not_acceleration

NAME = "Spectra"
MARK = r"\A(?:FILE \d+ OF )?(?:RESPONSE AND FOURIER AMPLITUDE SPECTRA|RESPONSE SPECTR.*\n(?:CORRECTED ACCELERO|Site ))"


def read(cursor: Cursor) -> list[Trace]:
    raise not_acceleration(quantity_named("spectra")).at(line=cursor.line + 1)
