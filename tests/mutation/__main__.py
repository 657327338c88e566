"""Do the tests notice a wrong formula? From the tests folder:

python -m mutation known            errors that once passed every test; each must now fail one
python -m mutation all [PATTERN…]   mutmut over model/ and analysis/, or over names such as "yure.model.pier.*"
"""

import sys

from mutation import known, tool

if sys.argv[1:] == ["known"]:
    sys.exit(known.main())
sys.exit(tool.main(sys.argv[2:]) if sys.argv[1:2] == ["all"] else __doc__)
