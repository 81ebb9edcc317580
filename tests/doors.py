"""The import-linter contract that a folder's modules are imported only from within it. Others use its `__init__`."""

from importlinter import Contract, ContractCheck, fields, output


class Doors(Contract):
    open_folders = fields.SetField(subfield=fields.StringField())

    def check(self, graph, verbose):
        ours = [name for name in graph.modules if name.count(".") > 1 and not graph.is_module_squashed(name)]
        breaches = [
            f"{importer} imports {module}; import from {room}"
            for module in sorted(ours)
            if not graph.find_children(module) and (room := module.rpartition(".")[0]) not in self.open_folders
            for importer in sorted(graph.find_modules_that_directly_import(module))
            if not f"{importer}.".startswith(f"{room}.")
        ]
        return ContractCheck(kept=not breaches, metadata={"breaches": breaches})

    def render_broken_contract(self, check):
        for breach in check.metadata["breaches"]:
            output.print_error(breach)
