using PcgEdge.VirtualFirmware;

// The members of nanoFramework.System.Device.Gpio that the firmware calls, with their published signatures.
namespace System.Device.Gpio;

internal enum PinMode
{
    Input = 0,
    InputPullDown = 1,
    InputPullUp = 2,
    Output = 3,
}

internal readonly struct PinValue(bool high)
{
    private readonly bool _high = high;

    public static explicit operator bool(PinValue value) => value._high;
}

internal sealed class GpioController
{
    private readonly IHardware _hardware = Chip.Hardware;

    public GpioPin OpenPin(int pinNumber, PinMode mode)
    {
        _hardware.OpenPin(pinNumber, (int)mode);
        return new GpioPin(_hardware, pinNumber);
    }
}

internal sealed class GpioPin(IHardware hardware, int pinNumber)
{
    public PinValue Read() => new(hardware.ReadPin(pinNumber));

    public void Toggle() => hardware.TogglePin(pinNumber);
}
