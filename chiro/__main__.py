"""`python -m chiro`."""

from chiro.cli import main

if __name__ == "__main__":
    main()
