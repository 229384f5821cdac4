# SPDX-License-Identifier: GPL-2.0-only
"""Finds what is wrong with the DLP nodes of a device tree.

source.py and tree.py read the tree. bindings.py and parts.py read the project's schemas and the
drivers' tables, so no file here has a row for any DMD. Each of the other files has the rules for
one subject, and command.py runs them in order.
"""

from pathlib import Path

# The top of the checkout, or of an installed copy that has the same layout.
TOP = Path(__file__).resolve().parents[2]
