"""Runs `main()` of each bench_*.py beside this file, or of those named."""
import importlib
import sys
from pathlib import Path

import harness

names = sorted(path.stem[len("bench_"):] for path in Path(__file__).parent.glob("bench_*.py"))
unknown = set(sys.argv[1:]) - set(names)
if unknown:
    sys.exit(f"no benchmark {', '.join(sorted(unknown))}: there are {', '.join(names)}")

print(harness.describe_machine())
for name in sys.argv[1:] or names:
    importlib.import_module(f"bench_{name}").main()
