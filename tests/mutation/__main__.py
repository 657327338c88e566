"""Do the tests notice a wrong formula? From the tests folder:

python -m mutation known [WORD…]    planted errors, or those with these words in their names; each must fail a test
python -m mutation all [PATTERN…]   mutmut over model/ and analysis/, or over names such as "yure.model.pier.*"
"""

import sys

from mutation import known, tool

if sys.argv[1:2] == ["known"]:
    sys.exit(known.main(sys.argv[2:]))
sys.exit(tool.main(sys.argv[2:]) if sys.argv[1:2] == ["all"] else __doc__)
