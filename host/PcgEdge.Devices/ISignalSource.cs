namespace PcgEdge.Devices;

/// <summary>A live stethoscope: the ESP32 over its link, the emulator, or the Pi's own converter.</summary>
public interface ISignalSource : IDisposable
{
    /// <summary>What it is, for people and for stored results, such as <c>serial:/dev/ttyUSB0</c>.</summary>
    string Name { get; }

    /// <summary>
    /// Yields events as they happen, blocking between them, until cancelled or until a finite source ends. Missing or failing
    /// hardware is a <see cref="ConnectionEvent"/> followed by retries, never an exception. Call it once, from one thread.
    /// </summary>
    IEnumerable<SourceEvent> Read(CancellationToken cancellation);
}
