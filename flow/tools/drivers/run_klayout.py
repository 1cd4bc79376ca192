"""Makes the KLayout wheel behave as `klayout -b -r SCRIPT.py`. Usage: run_klayout.py WHEEL_FOLDER SCRIPT"""

import runpy
import sys

folder, script = sys.argv[1:]
sys.path.insert(0, folder)
sys.argv = [script]
runpy.run_path(script, run_name="__main__")
