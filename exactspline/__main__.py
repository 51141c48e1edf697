"""`python -m exactspline`."""

from exactspline.cli.main import main

if __name__ == "__main__":
    main()
