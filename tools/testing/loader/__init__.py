# SPDX-License-Identifier: GPL-2.0-only
"""The test bench of the reference loader. Its tests are in host/test_loader.py."""
