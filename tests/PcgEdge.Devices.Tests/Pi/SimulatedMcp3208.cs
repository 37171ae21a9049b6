using System.Device.Spi;
using PcgEdge.Devices.Pi;

namespace PcgEdge.Devices.Tests.Pi;

/// <summary>An MCP3208 on SPI, which decodes the request's bits as the chip does.</summary>
/// <param name="convert">The count on a channel now; -1 stands for a data line that floats high.</param>
internal sealed class SimulatedMcp3208(Func<int, int> convert) : SpiDevice
{
    public override SpiConnectionSettings ConnectionSettings { get; } = new(PiPins.SpiBus, PiPins.SpiChipSelect);

    public bool IsDisposed { get; private set; }

    public override void TransferFullDuplex(ReadOnlySpan<byte> writeBuffer, Span<byte> readBuffer)
    {
        // Five idle bits, a start bit, single-ended, three of channel; then a sampling bit, a null bit and twelve of result.
        int request = (writeBuffer[0] << 16) | (writeBuffer[1] << 8) | writeBuffer[2];
        int reply = writeBuffer.Length == 3 && request >> 17 == 0b11 ? convert((request >> 14) & 7) : -1;
        (readBuffer[0], readBuffer[1], readBuffer[2]) = ((byte)(reply >> 16), (byte)(reply >> 8), (byte)reply);
    }

    public override void Read(Span<byte> buffer) => throw new NotSupportedException("The chip answers only while it is asked.");

    public override void Write(ReadOnlySpan<byte> buffer) => TransferFullDuplex(buffer, new byte[buffer.Length]);

    protected override void Dispose(bool disposing)
    {
        IsDisposed = true;
        base.Dispose(disposing);
    }
}
