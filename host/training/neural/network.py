"""The segmenter's network and its weights file. HeartNetwork.cs runs the same layers in the same order."""
import struct
from pathlib import Path
from typing import Any

import torch
from torch import Tensor, nn
from torch.nn import functional

FEATURES = 24
STATES = 4
WIDTHS = (32, 48, 64, 64)  # channels at 50, 25, 12.5 and 6.25 frames a second
BOTTOM_DILATIONS = ((1, 2), (4, 8), (1, 3))
MAGIC = b"PCGN"
VERSION = 1


def convolve(x: Tensor, weight: Tensor, bias: Tensor | None, dilation: int) -> Tensor:
    """Three taps along time on [batch, frames, channels], with weights as [tap, input, output]."""
    kernel = weight.permute(2, 1, 0).unsqueeze(2).contiguous(memory_format=torch.channels_last)
    image = x.unsqueeze(1).permute(0, 3, 1, 2)
    return functional.conv2d(image, kernel, bias, 1, (0, dilation), (1, dilation)).permute(0, 2, 3, 1).squeeze(1)


class Convolution(torch.autograd.Function):
    """The same, with gradients from matrix products: on a CPU, PyTorch's own take twice as long."""

    @staticmethod
    def forward(ctx: Any, *inputs: Any, **_: Any) -> Tensor:
        x, weight, bias, ctx.dilation = inputs
        ctx.save_for_backward(x, weight)
        return convolve(x, weight, bias, ctx.dilation)

    @staticmethod
    def backward(ctx: Any, *gradients: Tensor) -> tuple[Tensor | None, Tensor, Tensor, None]:
        (x, weight), gradient, shift = ctx.saved_tensors, gradients[0].contiguous(), ctx.dilation

        def product(a: Tensor, b: Tensor) -> Tensor:
            return a.flatten(0, -2).T @ b.flatten(0, -2)

        # The batch is taken as one long clip, less the terms that would reach from one clip into the next.
        rows, gradient_rows = x.flatten(0, 1), gradient.flatten(0, 1)
        earlier = product(rows[:-shift], gradient_rows[shift:]) - product(x[:-1, -shift:], gradient[1:, :shift])
        later = product(rows[shift:], gradient_rows[:-shift]) - product(x[1:, :shift], gradient[:-1, -shift:])
        of_x = convolve(gradient, weight.flip(0).transpose(1, 2), None, shift) if ctx.needs_input_grad[0] else None
        return of_x, torch.stack((earlier, product(x, gradient), later)), gradient_rows.sum(0), None


class Conv(nn.Module):
    def __init__(self, inputs: int, outputs: int, taps: int = 1, dilation: int = 1, gain: float = 1.0) -> None:
        super().__init__()
        self.weight = nn.Parameter(torch.randn(taps, inputs, outputs) * gain / (inputs * taps) ** 0.5)
        self.bias = nn.Parameter(torch.zeros(outputs))
        self.dilation = dilation

    def forward(self, x: Tensor) -> Tensor:
        if len(self.weight) == 1:
            return functional.linear(x, self.weight[0].T, self.bias)
        return Convolution.apply(x, self.weight, self.bias, self.dilation)


class Block(nn.Module):
    def __init__(self, width: int, dilations: tuple[int, int] = (1, 1)) -> None:
        super().__init__()
        self.first = Conv(width, width, 3, dilations[0], gain=1.4)
        self.second = Conv(width, width, 3, dilations[1], gain=0.3)

    def forward(self, x: Tensor) -> Tensor:
        return x + self.second(self.first(x).relu())


class Level(nn.Module):
    """One level of a U-Net: pairs of frames are merged on the way down and split on the way up."""

    def __init__(self, widths: tuple[int, ...]) -> None:
        super().__init__()
        width, below = widths[:2]
        self.before = Block(width)
        self.down = Conv(2 * width, below)
        self.inner = Level(widths[1:]) if widths[2:] else nn.Sequential(*(Block(below, d) for d in BOTTOM_DILATIONS))
        self.up = Conv(below, 2 * width, gain=0.7)
        self.after = Block(width)

    def forward(self, x: Tensor) -> Tensor:
        x = self.before(x)
        pairs = x.reshape(x.shape[0], x.shape[1] // 2, -1)
        return self.after(x + self.up(self.inner(self.down(pairs))).reshape(x.shape))


def build() -> nn.Sequential:
    """Features in; out, for each frame, a logit for each state and one for whether there is a heart at all."""
    return nn.Sequential(Conv(FEATURES, WIDTHS[0], 3), Level(WIDTHS), Conv(WIDTHS[0], STATES + 1, gain=0.1))


def save(network: nn.Module, path: Path) -> None:
    """Rounds the network to half precision and writes it, so that it then computes what the file holds."""
    layers = [module for module in network.modules() if isinstance(module, Conv)]
    parts = [MAGIC, struct.pack("<3i", VERSION, len(WIDTHS) - 1, len(layers))]
    for layer in layers:
        taps, inputs, outputs = layer.weight.shape
        parts.append(struct.pack("<4i", inputs, outputs, taps, layer.dilation))
        for values in (layer.weight.data, layer.bias.data):
            values.copy_(values.half())
            parts.append(values.numpy().astype("<f2").tobytes())
    path.write_bytes(b"".join(parts))


def save_check(network: nn.Module, path: Path) -> None:
    """Writes made-up features and the outputs for them, which a test holds the C# inference to."""
    features = torch.randn(1, 136, FEATURES, generator=torch.Generator().manual_seed(0)) * 0.5
    with torch.no_grad():
        path.write_bytes(b"".join(values.numpy().astype("<f4").tobytes() for values in (features, network(features))))
