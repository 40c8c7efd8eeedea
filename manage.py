#!/usr/bin/env python
"""Run a Demarc command from a checkout; the installed package calls this `demarc`."""

from demarc.__main__ import main

if __name__ == "__main__":
    main()
