"""Asking z3 and cvc5 about solver steps, in workers that are killed at their limit."""

from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Executor, Future
from functools import cache
from typing import Literal, TypeAlias

from subknap_proofs.kernel import smtlib
from subknap_proofs.kernel.rules import SolverStep
from subknap_proofs.processes.workers import Killed, killed_after

SolverName: TypeAlias = Literal["z3", "cvc5"]
Answers: TypeAlias = Mapping[SolverStep, str]
# Each solver, and the form in which it gets a step.
SOLVERS: Mapping[SolverName, Callable[[SolverStep], str]] = {
    "z3": smtlib.linearised,
    "cvc5": smtlib.as_written,
}
# Processor time. The slowest step takes well under a second.
STEP_SECONDS = 30.0


def submit(
    executor: Executor, solver: SolverName, steps: Iterable[SolverStep]
) -> dict[SolverStep, Future[str]]:
    return {
        step: executor.submit(answer, solver, SOLVERS[solver](step), STEP_SECONDS)
        for step in dict.fromkeys(steps)
    }


def collect(submitted: Mapping[SolverStep, Future[str]]) -> Answers:
    """A step whose worker was killed is unknown."""
    return {
        step: "unknown" if isinstance(future.exception(), Killed) else future.result()
        for step, future in submitted.items()
    }


def answer(solver: SolverName, query: str, seconds: float) -> str:
    """One of sat, unsat and unknown. The limit is on processor time, and ends the process."""
    ask = _z3() if solver == "z3" else _cvc5()
    with killed_after(seconds):
        return ask(query)


@cache
def _z3() -> Callable[[str], str]:
    import z3

    # To make a context takes longer than most queries. They are decidable, and each has a solver
    # of its own, so no answer depends on the queries that came before.
    context = z3.Context()

    def ask(query: str) -> str:
        solver = z3.SimpleSolver(ctx=context)
        solver.from_string(query)
        return str(solver.check())

    return ask


def _cvc5() -> Callable[[str], str]:
    import cvc5

    def ask(query: str) -> str:
        terms = cvc5.TermManager()
        solver, symbols = cvc5.Solver(terms), cvc5.SymbolManager(terms)
        parser = cvc5.InputParser(solver, symbols)
        parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, query, "step")
        printed = ""
        while not (command := parser.nextCommand()).isNull():
            printed += command.invoke(solver, symbols)
        return printed.strip() if printed.strip() in ("sat", "unsat") else "unknown"

    return ask
