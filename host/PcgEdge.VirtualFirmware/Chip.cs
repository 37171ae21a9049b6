using System;

namespace PcgEdge.VirtualFirmware;

/// <summary>Runs the firmware. The device APIs are static, so each thread has its own board and any number can run at once.</summary>
internal static class Chip
{
    [ThreadStatic]
    private static IHardware? _hardware;

    public static IHardware Hardware => _hardware!;

    /// <summary>Like the real one, the firmware never returns: the hardware ends it by throwing.</summary>
    public static void Boot(IHardware hardware)
    {
        _hardware = hardware;
        try
        {
            Firmware.Program.Main();
        }
        finally
        {
            _hardware = null;
        }
    }
}

/// <summary>Stands in for <c>Thread</c> in the firmware's source, so that a sleep passes on the virtual clock.</summary>
internal static class VirtualThread
{
    public static void Sleep(int millisecondsTimeout) => Chip.Hardware.Sleep(millisecondsTimeout);
}
