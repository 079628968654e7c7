"""Makes an entry and all the kernels below it one module, which LLVM optimises once.

Left to itself, numba optimises each function together with all that it calls, and makes machine
code of it, at every level of the call tree. Only the topmost result is ever run.
"""

from typing import Any

from numba.core import compiler
from numba.core.codegen import JITCodeLibrary
from numba.core.registry import cpu_target
from numba.core.targetconfig import ConfigStack

from hhc_core.solving.numba_tools.bare import mark_unchanging


class _Fragment(JITCodeLibrary):
    """One kernel's code, without its callees'."""

    def add_ir_module(self, module: Any) -> None:
        mark_unchanging(module)
        super().add_ir_module(module)

    def finalize(self) -> None:
        self._finalized = True

    def _get_module_for_linking(self) -> Any:
        return self._final_module


class _Whole(JITCodeLibrary):
    _linking_libraries: list[Any]

    def finalize(self) -> None:
        libraries = list(dict.fromkeys(self._linking_libraries))
        for library in libraries:
            if isinstance(library, _Fragment):
                libraries += dict.fromkeys(
                    callee for callee in library._linking_libraries if callee not in libraries
                )
        # Of numba's own helpers, LLVM takes only those that are called by what it has already.
        self._linking_libraries = sorted(libraries, key=lambda one: not isinstance(one, _Fragment))
        super().finalize()

    def _optimize_final_module(self) -> None:
        for fragment in self._linking_libraries:
            if isinstance(fragment, _Fragment):
                for function in fragment.get_defined_functions():
                    # Knowing every caller, LLVM drops unused arguments and checks for errors.
                    self.get_function(function.name).linkage = "internal"
        # numba would run the passes twice, to remove reference counts that kernels do not have.
        passes, builder = self._codegen._module_pass_manager(loop_vectorize=False)
        passes.run(self._final_module, builder)


class EntryCompiler(compiler.Compiler):
    def __init__(self, typing: Any, target: Any, _library: None, *more: Any) -> None:
        library = _Whole(target.codegen(), "entry")
        library.enable_object_caching()
        super().__init__(typing, target, library, *more)


def compile_fragment(function: Any, argument_types: tuple[Any, ...], *, is_inlined: bool) -> Any:
    flags = compiler.Flags()
    flags.no_compile = flags.no_cpython_wrapper = flags.no_cfunc_wrapper = True
    flags.nrt, flags.error_model, flags.forceinline = False, "numpy", is_inlined
    typing, target = cpu_target.typing_context, cpu_target.target_context
    library = _Fragment(target.codegen(), function.__name__)
    with ConfigStack().enter(flags):
        return compiler.compile_extra(
            typing, target, function, argument_types, None, flags, {}, library
        )
