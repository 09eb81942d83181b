#!/usr/bin/env python
"""The `radhaz` command, for a checkout."""

from radhaz.cli import main

if __name__ == "__main__":
    main()
