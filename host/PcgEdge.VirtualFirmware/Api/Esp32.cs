using PcgEdge.VirtualFirmware;

// The members of nanoFramework.Hardware.Esp32 that the firmware calls, with their published signatures.
namespace nanoFramework.Hardware.Esp32;

internal enum DeviceFunction
{
    COM2_TX = 0x30200,
    COM2_RX = 0x30201,
}

internal static class Configuration
{
    public static void SetPinFunction(int pin, DeviceFunction value) => Chip.Hardware.SetPinFunction(pin, (int)value);
}

internal static class HighResTimer
{
    public static ulong GetCurrent() => (ulong)Chip.Hardware.ReadClockUs();
}
