"""Run Polariton, and get its tables as xarray datasets.

    result = polariton.run("absorber.prm", {"Sheet ribbon/Chemical potential": "0.5 eV"})
    result.power["A"].plot()
"""

from polariton_tools.errors import Failed, Refused

from .results import Result, open
from .running import RunWarning, find_program, run, shut_down

__all__ = ["Failed", "Refused", "Result", "RunWarning", "find_program", "open", "run", "shut_down"]
