"""What a user would write instead: the matrix method for a start, then SciPy's least_squares on a NumPy model.

Usage: peer.py skrf|numpy fit|read FILE...
Prints a line of JSON for each file. The numpy reader knows one form of Touchstone only: four ports, Hz, RI.
"""
import json
import sys

import numpy as np

NAMES = ["L_R", "C_L", "L_L", "C_R", "L_G", "C_G", "L_GR", "C_GR"]
Z0 = 50.0
LEFT_THEN_RIGHT = [0, 2, 1, 3]
EYE = np.eye(4)


def read_skrf(path):
    import skrf

    network = skrf.Network(path)
    return network.f, network.s


def read_numpy(path):
    with open(path) as file:
        rows = np.fromstring("".join(line for line in file if line[0] not in "!#"), sep=" ").reshape(-1, 33)
    return rows[:, 0], (rows[:, 1::2] + 1j * rows[:, 2::2]).reshape(-1, 4, 4)


def model(values, omega):
    L_R, C_L, L_L, C_R, L_G, C_G, L_GR, C_GR = values
    s = 1j * omega
    z, y = np.empty((2, len(omega), 2, 2), complex)
    z[:, 0, 0], z[:, 1, 1] = s * L_G, s * L_R + 1 / (s * C_L)
    z[:, 0, 1] = z[:, 1, 0] = s * L_GR
    y[:, 0, 0], y[:, 1, 1] = s * (C_G + C_GR), s * (C_R + C_GR) + 1 / (s * L_L)
    y[:, 0, 1] = y[:, 1, 0] = -s * C_GR
    shunt = np.linalg.inv(y)
    whole = np.block([[z / 2 + shunt, shunt], [shunt, z / 2 + shunt]])
    return np.linalg.solve(whole + Z0 * EYE, whole - Z0 * EYE)


def matrix_method(omega, s):
    passing = np.abs(s[:, 3, 1]) > 0.5
    omega, s = omega[passing], s[passing]
    whole = Z0 * np.linalg.solve(EYE - s, EYE + s)
    x = 2 * (whole[:, :2, :2] - whole[:, 2:, :2]).imag
    b = np.linalg.inv(whole[:, 2:, :2]).imag
    L_R, series = np.polyfit(omega**2, omega * x[:, 1, 1], 1)
    C_sum, tank = np.polyfit(omega**2, omega * b[:, 1, 1], 1)
    L_G, L_GR, C_11, C_GR = (np.median(v / omega) for v in (x[:, 0, 0], x[:, 0, 1], b[:, 0, 0], -b[:, 0, 1]))
    return np.abs([L_R, 1 / series, 1 / tank, C_sum - C_GR, L_G, C_11 - C_GR, L_GR, C_GR])


def fit(frequency, s):
    from scipy.optimize import least_squares

    omega, s = 2 * np.pi * frequency, s[:, LEFT_THEN_RIGHT][:, :, LEFT_THEN_RIGHT]
    start = matrix_method(omega, s)
    found = least_squares(lambda x: (model(start * x, omega) - s).ravel().view(float), np.ones(8), method="lm")
    return {"optimized": dict(zip(NAMES, start * found.x))}


if __name__ == "__main__":
    reader, task, *paths = sys.argv[1:]
    for path in paths:
        frequency, s = {"skrf": read_skrf, "numpy": read_numpy}[reader](path)
        print(json.dumps(fit(frequency, s) if task == "fit" else {"points": len(frequency)}))
