using PcgEdge.VirtualFirmware;

// The members of nanoFramework.System.Device.Adc that the firmware calls, with their published signatures.
namespace System.Device.Adc;

internal sealed class AdcController
{
    private readonly IHardware _hardware = Chip.Hardware;

    public AdcChannel OpenChannel(int channelNumber)
    {
        _hardware.OpenAdcChannel(channelNumber);
        return new AdcChannel(_hardware, channelNumber);
    }
}

internal abstract class AdcChannelBase
{
    public abstract int ReadValue();
}

internal sealed class AdcChannel(IHardware hardware, int channelNumber) : AdcChannelBase
{
    public override int ReadValue() => hardware.Convert(channelNumber);
}
