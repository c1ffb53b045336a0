"""Compares `polarctl simulate` with AFF3CT's published error rates, down to FER 1e-3.

Usage: compare.py POLARCTL CURVES_JSON [PART_OF_A_NAME]
"""

import json
import math
import subprocess
import sys

LOWEST_FER = 1e-3
MOST_ERRORS = 500
LIMIT = 3.5  # standard errors; of about 130 points, chance takes one past it in 1 run of 17
ALGORITHMS = {"SC": "sc", "SCL": "scl", "ASCL": "ad-scl", "ASCL_MEM": "ad-scl"}


def spec(curve, ebn0):
    if curve["construction"] == "5G":
        construction = "nr"
    elif curve["design_sigma"] == "adaptive":
        construction = f"ga:{ebn0}"
    else:
        construction = f"ga-sigma:{curve['design_sigma']}"
    crc = curve["crc"]["name"] if curve["crc"] else "none"
    return (f"n={curve['N']},payload={curve['payload_bits']},crc={crc},construction={construction},"
            f"systematic={'yes' if curve['systematic'] else 'no'}")


def simulate(polarctl, curve, point, seed):
    options = {"code": spec(curve, point["ebn0_db"]), "algorithm": ALGORITHMS[curve["decoder"]],
               "list": curve["L"], "ebn0": point["ebn0_db"], "seed": seed, "output": "json",
               "errors": min(point["frame_errors"], MOST_ERRORS)}
    command = [polarctl, "simulate", "--local", *(f"--{k}={v}" for k, v in options.items())]
    process = subprocess.run(command, capture_output=True, text=True)
    if process.returncode:
        sys.exit(process.stderr)
    return json.loads(process.stdout)


def standard_errors(ours, theirs):
    """How far our FER lies above theirs, by the two-proportion test."""
    pooled = (ours["errors"] + theirs["frame_errors"]) / (ours["frames"] + theirs["frames"])
    variance = pooled * (1 - pooled) * (1 / ours["frames"] + 1 / theirs["frames"])
    difference = ours["errors"] / ours["frames"] - theirs["frame_errors"] / theirs["frames"]
    return difference / math.sqrt(variance) if variance else 0.0


def compare(polarctl, curve):
    """Prints the curve up to its first point below LOWEST_FER. Returns the distances."""
    print(f"{curve['name']}\n  Eb/N0    AFF3CT  polarctl  standard errors")
    distances = []
    for seed, point in enumerate(curve["points"], 1):
        ours = simulate(polarctl, curve, point, seed)
        distances.append(standard_errors(ours, point))
        mark = "  differs" if abs(distances[-1]) > LIMIT else ""
        print(f"  {point['ebn0_db']:5.2f}  {point['fer']:.2e}  {ours['fer']:.2e}"
              f"  {distances[-1]:+5.1f}{mark}", flush=True)
        if point["fer"] < LOWEST_FER:
            break
    return distances


def main(polarctl, path, name=""):
    with open(path, encoding="utf-8") as file:
        curves = [curve for curve in json.load(file)["curves"] if name in curve["name"]]
    distances = [distance for curve in curves for distance in compare(polarctl, curve)]
    differing = sum(abs(distance) > LIMIT for distance in distances)
    print(f"{differing} of {len(distances)} points differ by more than {LIMIT} standard errors")
    return 1 if differing or not distances else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
