"""Runs the program, which `LR26` names."""

import json
import os
import subprocess
from pathlib import Path

PROGRAM = os.environ["LR26"]
ENGINES = ["h5netcdf", "netcdf4"]
RELEASED = Path(__file__).parent.parent / "released"


def lr26(arguments):
    done = subprocess.run([PROGRAM, *arguments.split(), "--json"], capture_output=True, check=False)
    return json.loads(done.stdout)
