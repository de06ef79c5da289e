"""Repeat the fits of the minutes without each site in turn, for the benchmarks to score.

    python -m pip install jax optax
    python calibration/leave_out.py DATA FITS [NAME ...]

For each entry of `records.LEFT_OUT`, or each NAME, FITS/NAME/eaplugin becomes a copy of the package whose separation,
clouds, temperature and humidity were fitted from the start without that site or those months.
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path

from records import LEFT_OUT, PACKAGE

SCRIPTS = ("fit_separation.py", "fit_clouds.py", "fit_air.py")


def main(data: str, fits: str, *names: str) -> None:
    for name in names or LEFT_OUT:
        folder = Path(fits, name).resolve()
        shutil.copytree(PACKAGE, folder / "eaplugin", dirs_exist_ok=True)
        shutil.copytree(PACKAGE.parent / "idf_templates", folder / "idf_templates", dirs_exist_ok=True)
        search_path = os.pathsep.join([str(folder), *sys.path])
        for script in SCRIPTS:
            command = [sys.executable, str(Path(__file__).with_name(script)), data, name]
            subprocess.run(command, check=True, env=os.environ | {"PYTHONPATH": search_path})


if __name__ == "__main__":
    main(*sys.argv[1:])
