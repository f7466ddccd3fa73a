"""Running a transformer in fewer bits, where the processor gains by it."""

from __future__ import annotations

import warnings
from collections.abc import Callable
from typing import Any

import torch
from torch import Tensor, nn

_SMOOTHING = 0.6


def fastest_precision(device: torch.device) -> str:
    if device.type == "cuda":
        return "float16"
    if any(
        getattr(torch.cpu, f"_is_{kind}_supported", bool)() for kind in ("amx_tile", "avx512_bf16")
    ):
        return "bfloat16"
    has_kernels = "onednn" in torch.backends.quantized.supported_engines and hasattr(
        torch, "quantize_per_channel"
    )
    return (
        "int8"
        if has_kernels and torch.backends.cpu.get_cpu_capability().startswith("AVX")
        else "float32"
    )


def convert_precision(model: Any, precision: str, run_sample: Callable[[], object]) -> None:
    """Convert a model in place. For int8, `run_sample` runs it once to calibrate the layers."""
    if precision != "int8":
        model.to(getattr(torch, precision))
        return
    samples: dict[nn.Module, Tensor] = {}

    def note(layer: nn.Module, inputs: tuple[Tensor]) -> None:
        samples[layer] = inputs[0].flatten(0, -2)

    hooks = [m.register_forward_pre_hook(note) for m in model.modules() if type(m) is nn.Linear]
    run_sample()
    for hook in hooks:
        hook.remove()
    torch.backends.quantized.engine = "onednn"
    for owner in list(model.modules()):
        for name, layer in owner.named_children():
            if layer in samples:
                setattr(owner, name, _Int8(layer, samples.pop(layer).clone()))


class _Int8(nn.Module):
    """A linear layer in 8 bits.

    A few channels and a few subwords have far larger inputs than the rest, and would use up all 8
    bits. So channels are evened out by a sample, and each subword by its own peak.
    """

    def __init__(self, layer: Any, sample: Tensor) -> None:
        super().__init__()
        middle = sample.mean(0)
        peaks = (sample - middle).abs().amax(0)
        scales = peaks.clamp(min=float(peaks.median()) + 1e-6) ** _SMOOTHING
        weights = layer.weight.detach() * scales
        steps = weights.abs().amax(1).double().clamp(min=1e-9) / 127
        with warnings.catch_warnings(action="ignore"):  # deprecated; without it we take float32
            rounded = torch.quantize_per_channel(
                weights, steps, torch.zeros_like(steps).long(), 0, torch.qint8
            )
        self._packed = torch.ops.quantized.linear_prepack(rounded, None)
        self._shrink = 1 / scales
        self._shift = -middle / scales
        self._bias = layer(middle).detach()

    def forward(self, inputs: Tensor) -> Any:
        even = torch.addcmul(self._shift, inputs, self._shrink)
        peaks = torch.maximum(even.amax(-1, True), -even.amin(-1, True)) + 1e-9
        outputs = torch.ops.quantized.linear_dynamic(even.div_(peaks), self._packed, True)
        return torch.addcmul(self._bias, outputs, peaks, out=outputs)
