"""A study's descent against Optuna's constrained samplers, on published problems.

python benchmarks/optimiser.py [VARIANTS] [SEEDS]. Optuna's GPSampler takes part if PyTorch is
installed. Every method gets the same random first batch, and then asks for a batch at a time.
GPSampler is far too slow at that, so it asks for one point at a time, which is to its advantage.
"""

import importlib.util
import sys
import time
import warnings
from functools import partial

import numpy as np
import optuna

from conrod.study.descent import Known, propose

LEVELS, BATCH = 201, 16


def speed_reducer(x):
    """Golinski's gearbox, with any number of teeth. Each limit is a share that must not pass 1."""
    face, module, teeth, span1, span2, shaft1, shaft2 = x
    wheel = module * teeth
    weight = 0.7854 * face * module**2 * (3.3333 * teeth**2 + 14.9334 * teeth - 43.0934)
    weight += 7.4777 * (shaft1**3 + shaft2**3) - 1.508 * face * (shaft1**2 + shaft2**2)
    weight += 0.7854 * (span1 * shaft1**2 + span2 * shaft2**2)
    return weight, [
        27 / (face * module * wheel),
        397.5 / (face * wheel**2),
        1.93 * span1**3 / (wheel * shaft1**4),
        1.93 * span2**3 / (wheel * shaft2**4),
        np.sqrt((745 * span1 / wheel) ** 2 + 16.9e6) / (110 * shaft1**3),
        np.sqrt((745 * span2 / wheel) ** 2 + 157.5e6) / (85 * shaft2**3),
        wheel / 40,
        5 * module / face,
        face / (12 * module),
        (1.5 * shaft1 + 1.9) / span1,
        (1.1 * shaft2 + 1.9) / span2,
    ]


def stepped_beam(x):
    """Vanderplaats's cantilever of five steps, each 100 cm long, under 50 kN."""
    width, height = x[:5], x[5:]
    arm = 100.0 * np.arange(5, 0, -1)
    stress = 6 * 50_000 * arm / (width * height**2)
    sag = 50_000 * (4 * (arm**3 - (arm - 100) ** 3) / (2e7 * width * height**3)).sum()
    return 100 * width @ height, [*(stress / 14_000), *(height / (20 * width)), sag / 2.7]


# The ranges, and the least cost that is known with continuous sizes.
PROBLEMS = {
    speed_reducer: ([2.6, 0.7, 17, 7.3, 7.3, 2.9, 5], [3.6, 0.8, 28, 8.3, 8.3, 3.9, 5.5], 2994.47),
    stepped_beam: ([1] * 5 + [30] * 5, [5] * 5 + [65] * 5, 63_108.7),
}


def answer(problem, point):
    low, high, _ = map(np.array, PROBLEMS[problem])
    cost, shares = problem(low + (high - low) * np.array(point) / (LEVELS - 1))
    return cost, 1 - np.array(shares)


def by_descent(problem, points, variants, seed):
    random, axes = np.random.default_rng(seed), len(points[0])
    for _ in range(variants // BATCH - 1):
        costs, leeway = map(np.array, zip(*(answer(problem, p) for p in points), strict=True))
        reserve, sizes = np.zeros(leeway.shape[1]), np.full(axes, LEVELS)
        known = Known(np.array(points), costs, leeway, reserve, sizes, np.ones(axes, bool))
        points = [*points, *propose(known, BATCH, random, lambda _: True, set(points))]
    return points


def by_sampler(sampler, problem, points, variants, seed, batch=BATCH):
    study, names = optuna.create_study(sampler=sampler(seed=seed)), range(len(points[0]))
    for point in points:
        study.enqueue_trial({str(name): point[name] for name in names})
    for _ in range(variants // batch):
        asked = []
        for _ in range(batch):
            trial = study.ask()
            asked.append((trial, [trial.suggest_int(str(n), 0, LEVELS - 1) for n in names]))
        for trial, point in asked:
            cost, leeway = answer(problem, point)
            for number, each in enumerate(leeway):
                trial.set_constraint(str(number), -each)
            study.tell(trial, cost)
    return [[trial.params[str(name)] for name in names] for trial in study.trials]


def methods():
    samplers = optuna.samplers
    tpe = partial(samplers.TPESampler, multivariate=True, constant_liar=True)
    found = {
        "descent": by_descent,
        "TPESampler": partial(by_sampler, tpe),
        "NSGAIISampler": partial(
            by_sampler, partial(samplers.NSGAIISampler, population_size=BATCH)
        ),
    }
    if importlib.util.find_spec("torch"):
        gaussian = partial(samplers.GPSampler, deterministic_objective=True)
        found["GPSampler"] = partial(by_sampler, gaussian, batch=1)
    return found


def main(variants=64, seeds=3):
    print(f"The best of {variants} variants that keeps every limit, over the known optimum")
    for problem, (low, _, least) in PROBLEMS.items():
        for name, method in methods().items():
            excess, start = [], time.process_time()
            for seed in range(seeds):
                first = np.random.default_rng(seed).integers(LEVELS, size=(BATCH, len(low)))
                points = method(problem, list(map(tuple, first.tolist())), variants, seed)
                answers = [answer(problem, point) for point in points]
                costs = [cost for cost, leeway in answers if leeway.min() >= 0]
                excess.append(f"{100 * (min(costs) / least - 1):+6.1f} %" if costs else "    none")
            each_s = (time.process_time() - start) / seeds / variants
            line = f"{problem.__name__:14} {name:14} {' '.join(excess)}  {each_s:.3f} CPU s each"
            print(line, flush=True)


if __name__ == "__main__":
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    warnings.filterwarnings("ignore", category=optuna.exceptions.ExperimentalWarning)
    main(*map(int, sys.argv[1:]))
