using System.Device.Adc;
using System.Device.Gpio;
using System.IO.Ports;
using nanoFramework.Hardware.Esp32;
using PcgEdge.Protocol;

namespace PcgEdge.Firmware;

/// <summary>
/// Opens the hardware, which then stays open until the power goes. The button and the lead-off pins are read through the ADC and
/// the LEDs are toggled, because each <c>GpioPin.Read</c> or <c>Write</c> puts a <c>PinValue</c> on nanoCLR's heap, and
/// collecting that garbage would cost samples.
/// </summary>
internal sealed class Board
{
    /// <summary>The ADC reads nothing below about 0.12 V and bends above about 2.45 V; these counts lie just inside.</summary>
    public const int ClipLow = 40;
    public const int ClipHigh = 3200;

    /// <summary>A logic level read through the ADC is high above this.</summary>
    public const int LogicThreshold = 2048;

    public readonly AdcChannel Pcg;
    public readonly AdcChannel Ecg;
    public readonly AdcChannel Battery;
    public readonly AdcChannel LeadOffPlus;
    public readonly AdcChannel LeadOffMinus;
    public readonly AdcChannel Button;

    /// <summary>An output opens low, so both LEDs start dark.</summary>
    public readonly GpioPin BeatLed;
    public readonly GpioPin StatusLed;

    public readonly SerialPort Link;
    public readonly bool HasEcg;

    public Board()
    {
        AdcController adc = new();
        Pcg = adc.OpenChannel(Pins.AdcChannelOf(Pins.PcgGpio));
        Ecg = adc.OpenChannel(Pins.AdcChannelOf(Pins.EcgGpio));
        Battery = adc.OpenChannel(Pins.AdcChannelOf(Pins.BatteryGpio));
        LeadOffPlus = adc.OpenChannel(Pins.AdcChannelOf(Pins.LeadOffPlusGpio));
        LeadOffMinus = adc.OpenChannel(Pins.AdcChannelOf(Pins.LeadOffMinusGpio));
        Button = adc.OpenChannel(Pins.AdcChannelOf(Pins.ButtonGpio));

        GpioController gpio = new();
        GpioPin strap = gpio.OpenPin(Pins.NoEcgGpio, PinMode.InputPullUp);
        BeatLed = gpio.OpenPin(Pins.BeatLedGpio, PinMode.Output);
        StatusLed = gpio.OpenPin(Pins.StatusLedGpio, PinMode.Output);
        HasEcg = (bool)strap.Read();

        // COM1 belongs to the debugger, and COM2 has no pins until it is given them.
        Configuration.SetPinFunction(Pins.LinkTxGpio, DeviceFunction.COM2_TX);
        Configuration.SetPinFunction(Pins.LinkRxGpio, DeviceFunction.COM2_RX);
        Link = new SerialPort("COM2", Wire.BaudRate);
        Link.Open();
    }
}
