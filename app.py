"""`python app.py` serves the dashboard, and `app:server` is its WSGI entry."""

import sys

from hump.cli import main
from hump.cli.serve import dashboard

if __name__ == "__main__":
    sys.exit(main(["serve", *sys.argv[1:]]))

server = dashboard().create_app().server
