"""`python -m experiments.run +suite=okp3`: the harness's Hydra entry."""

import os
import signal
import sys
import warnings
from pathlib import Path
from typing import Any, cast

import hydra
from hydra.core.hydra_config import HydraConfig
from hydra.errors import HydraException
from hydra.types import RunMode
from omegaconf import DictConfig, OmegaConf
from omegaconf.errors import OmegaConfBaseException

from experiments import arguments
from packlib import PacklibError

_BAD_INPUT, _INTERRUPTED = 2, 130


def main() -> int:
    if os.name != "posix":
        return _refuse(PacklibError("the harness needs Linux or macOS; on Windows, use WSL"))
    os.environ["HYDRA_FULL_ERROR"] = "1"  # Hydra then raises its errors, and we word them
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.default_int_handler)
    warnings.formatwarning = lambda message, *_: f"note: {message}\n"
    try:
        sys.argv[1:] = arguments.for_hydra(sys.argv[1:])
        _run_jobs()
    except (PacklibError, OSError, HydraException, OmegaConfBaseException) as error:
        return _refuse(error)
    except KeyboardInterrupt:
        return _INTERRUPTED
    return 0


def _run_jobs() -> None:
    from experiments import multirun  # these import what only POSIX has
    from experiments.sweep import sweep

    swept: dict[Path, list[Path]] = {}

    @hydra.main(config_path="pkg://conf", config_name="config", version_base="1.3")
    def job(composed: DictConfig) -> None:
        try:
            config = cast(dict[str, Any], OmegaConf.to_container(composed, resolve=True))
            out = Path(str(config["out"])).expanduser()
            if HydraConfig.get().mode is RunMode.MULTIRUN:
                folder = out / multirun.folder_name(config, arguments.swept_keys(sys.argv[1:]))
                swept.setdefault(out, []).append(folder)
                out = folder
            sweep(config, out)
        except (PacklibError, OSError, OmegaConfBaseException) as error:
            sys.exit(_refuse(error))  # Hydra would run a multirun's other jobs before it raised

    job()
    for out, folders in swept.items():
        multirun.conclude(folders, out)


def _refuse(error: Exception) -> int:
    message = str(error).partition("\nConfig search path")[0].partition("\nSee https://")[0]
    print(f"error: {message.strip()}", file=sys.stderr)
    return _BAD_INPUT


if __name__ == "__main__":
    sys.exit(main())
