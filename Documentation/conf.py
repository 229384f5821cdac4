# SPDX-License-Identifier: GPL-2.0-only
"""Sphinx's settings, for the manual outside a kernel tree."""

project = "DLP Linux"
highlight_language = "none"
html_show_copyright = False
