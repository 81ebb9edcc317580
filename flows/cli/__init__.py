"""The `tco` command, with a file for each of its commands. Only those that run a flow import Prefect."""

from flows.cli.console import STOPPED
from flows.cli.main import app
