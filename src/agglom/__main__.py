import sys
from pathlib import Path

# `python -m` puts the working folder first, where a user's script could stand in for a library.
if not sys.flags.safe_path and sys.path[0] == str(Path.cwd()):
    del sys.path[0]

from agglom.cli import main

main()
