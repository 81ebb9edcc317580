"""What can go wrong around a run."""


class ServiceError(Exception):
    """A Prefect server or a Dask cluster cannot be used."""
