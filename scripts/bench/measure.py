"""Runs a command and prints its wall time, processor time and peak memory. Usage: measure.py CORES OUTPUT COMMAND..."""
import json
import os
import resource
import subprocess
import sys
import time

cores, output, *command = sys.argv[1:]
os.sched_setaffinity(0, sorted(os.sched_getaffinity(0))[: int(cores)])
with open(output, "w") as file:
    started = time.perf_counter()
    subprocess.run(command, stdout=file, check=True)
    wall = time.perf_counter() - started
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
print(json.dumps({"wall": wall, "cpu": usage.ru_utime + usage.ru_stime, "megabytes": usage.ru_maxrss * 1024 / 1e6}))
