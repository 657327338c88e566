"""Two variations on numba's compiler."""

from typing import Any

from numba.core import compiler, compiler_machinery, lowering, typed_passes


class _Lower(lowering.Lower):
    def pre_lower(self) -> None:
        super().pre_lower()
        self.function.attributes.add("optsize")


@compiler_machinery.register_pass(mutates_CFG=True, analysis_only=False)
class _ShortLoopLowering(typed_passes.NativeLowering):
    _name = "yure_short_loop_lowering"

    @property
    def lowering_class(self) -> type:
        return _Lower


class DistinctArraysCompiler(compiler.Compiler):
    """Promises that array arguments do not overlap, so that their values can stay in registers."""

    def define_pipelines(self) -> list[Any]:
        self.state.flags.noalias = True
        return list(super().define_pipelines())


class ShortLoopCompiler(compiler.CompilerBase):
    """Leaves loops as written: over a handful of springs, unrolling slows them and takes most of the compile time."""

    def define_pipelines(self) -> list[Any]:
        pipeline = compiler.DefaultPassBuilder.define_nopython_pipeline(self.state)
        pipeline.passes = [
            (_ShortLoopLowering if step is typed_passes.NativeLowering else step, text)
            for step, text in pipeline.passes
        ]
        pipeline.finalize()
        return [pipeline]
