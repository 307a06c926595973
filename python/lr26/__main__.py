"""`python -m lr26` is the command `lr26`."""

from ._command import main

if __name__ == "__main__":
    main()
